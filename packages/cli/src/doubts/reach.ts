import { isCollection, quoteName } from '@trl/query';
import { fieldOf, isRecord } from '../fields.js';
import { escapeControls } from '../output/escape.js';
import { nearestName } from './nearest-name.js';

/** The nearest name is looked for among so many. */
const MAX_NAMES = 10_000;

/** The values that a path reaches in the rows. They are read as they are asked for, so a check stops at its answer. */
export class Reach {
  /** The path as CohQL spells it; empty for the rows themselves. */
  readonly path: string;
  readonly #read: () => Iterable<unknown>;

  constructor(path: string, read: () => Iterable<unknown>) {
    this.path = path;
    this.#read = read;
  }

  some(test: (value: unknown) => boolean): boolean {
    for (const value of this.#read()) if (test(value)) return true;
    return false;
  }

  /** The values of one field of these. */
  field(name: string): Reach {
    const path = `${this.path && `${this.path}.`}${escapeControls(quoteName(name))}`;
    return this.#spread(path, (value) => [
      typeof value === 'string' ? fieldOf(Object(value), name) : fieldOf(value, name),
    ]);
  }

  /** The elements of those that are arrays or Sets. */
  elements(): Reach {
    return this.#spread(this.path, (value) => (isCollection(value) ? value : []));
  }

  /** Whether there are values, and none of them could have `name`. A Date or a Set might, through an accessor. */
  lacks(name: string): boolean {
    const isOpaque = (value: unknown): boolean =>
      typeof value === 'object' &&
      value !== null &&
      !isRecord(value) &&
      !Array.isArray(value) &&
      !(value instanceof Map);
    return this.some((value) => value !== null) && !this.field(name).some(() => true) && !this.some(isOpaque);
  }

  /** The name of a field of these that is most like `name`. */
  nearestTo(name: string): string | undefined {
    const names = new Set<string>();
    for (const value of this.#read()) {
      if (isRecord(value)) for (const other of Object.keys(value)) names.add(other);
      if (names.size >= MAX_NAMES) break;
    }
    return nearestName(name, names);
  }

  #spread(path: string, partsOf: (value: unknown) => Iterable<unknown>): Reach {
    const read = this.#read;
    return new Reach(path, function* () {
      for (const value of read()) for (const part of partsOf(value)) if (part !== undefined) yield part;
    });
  }
}
