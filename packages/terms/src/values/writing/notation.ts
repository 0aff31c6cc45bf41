import { SerializationError } from '../../errors.js';
import { spellNumber, spellOpening, spellString } from '../../syntax/spelling.js';
import { NameGenerator } from '../../term/name-generator.js';
import { mappingsOf, type NameAndTypeMappings } from '../mappings.js';
import type { SerializeOptions } from '../options.js';

interface Layout {
  readonly name: string;
  readonly members: readonly string[];
  readonly opening: string;
}

const RECENT_LAYOUTS = 32;

/** The spellings and generated names of one document being written. */
export class Notation {
  readonly options: SerializeOptions;
  readonly names: NameGenerator;
  readonly #mappings: NameAndTypeMappings;
  readonly #rawStrings: boolean;
  readonly #maxShapes: number;
  readonly #recent: (Layout | undefined)[] = new Array<undefined>(RECENT_LAYOUTS);
  #reserved: Set<string> | undefined;
  /** From `object<id,name>(` to `o0(`. */
  #shapes: Map<string, string> | undefined;
  #newShapeRules: string[] = [];

  constructor(options: SerializeOptions, maxShapes = Infinity) {
    if (!['structure', true, false, undefined].includes(options.share)) {
      throw new TypeError(`The option share must be true, false or 'structure', not ${String(options.share)}`);
    }
    this.options = options;
    this.#mappings = mappingsOf(options);
    this.#rawStrings = options.rawStrings ?? false;
    this.#maxShapes = maxShapes;
    this.names = new NameGenerator((name) => this.#mappings.has(name) || this.#reserved?.has(name) === true);
  }

  /** Keeps a name that is in use from being generated. Returns whether it could have been. */
  reserve(name: string): boolean {
    const couldClash = /^.\d+$/.test(name) && !this.#mappings.has(name) && !this.#reserved?.has(name);
    if (couldClash) (this.#reserved ??= new Set()).add(name);
    return couldClash;
  }

  /** The text of a constant or a primitive; nothing for an object. */
  atom(value: unknown): string | undefined {
    const constant = this.#mappings.nameOfConstant(value);
    if (constant !== undefined) return constant;
    if (typeof value === 'string') return spellString(value, this.#rawStrings);
    if (typeof value === 'number') return spellNumber(value);
    if (typeof value === 'object') return value === null ? 'null' : undefined;
    if (typeof value === 'boolean' || value === undefined) return `${value}`;
    if (typeof value === 'bigint') return `bigint("${value}")`;
    throw new SerializationError(`A ${typeof value} cannot be written: leave it out, or map it as a constant`);
  }

  /** What comes before the arguments of a list or compound. Under `shapes`, a new member list gets its rule here. */
  opening(name: string | undefined, members: readonly string[] | undefined): string {
    if (name === undefined) return '(';
    if (!members?.length) return spellOpening(name, members, this.#rawStrings);
    const slot = (members.length + (members[0].charCodeAt(0) || 0)) % RECENT_LAYOUTS;
    const recent = this.#recent[slot];
    if (recent?.name === name && areSame(recent.members, members)) return recent.opening;

    const spelled = spellOpening(name, members, this.#rawStrings);
    const opening = this.options.shapes ? this.#shapeFor(spelled, name, members.length) : spelled;
    this.#recent[slot] = { name, members, opening };
    return opening;
  }

  /** The shape rules made since the last call. */
  takeShapeRules(): string[] {
    const rules = this.#newShapeRules;
    this.#newShapeRules = [];
    return rules;
  }

  #shapeFor(spelled: string, name: string, arity: number): string {
    const shapes = (this.#shapes ??= new Map<string, string>());
    const known = shapes.get(spelled);
    if (known !== undefined || shapes.size >= this.#maxShapes) return known ?? spelled;
    const opening = `${this.names.next(name)}(`;
    const variables = Array.from({ length: arity }, (_, i) => variableName(i)).join(',');
    shapes.set(spelled, opening);
    this.#newShapeRules.push(`${opening}${variables}) => ${spelled}${variables})`);
    return opening;
  }
}

function areSame(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** `:a` to `:z`, then `:a1` to `:z1`, and so on. */
function variableName(index: number): string {
  return `:${'abcdefghijklmnopqrstuvwxyz'[index % 26]}${Math.floor(index / 26) || ''}`;
}
