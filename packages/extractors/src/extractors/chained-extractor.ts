import type { Entry } from '../entry.js';
import { describeValue } from '../values/describe.js';
import { FunctionExtractor } from './function-extractor.js';
import { IdentityExtractor } from './identity-extractor.js';
import { ReflectionExtractor } from './reflection-extractor.js';
import { UniversalExtractor } from './universal-extractor.js';
import { ValueExtractor, type ExtractorLike } from './value-extractor.js';

/** Applies extractors from left to right, stopping at null. */
export class ChainedExtractor<V = unknown, T = unknown> extends ValueExtractor<V, T> {
  /** The steps, with chains among them spliced in. */
  readonly extractors: readonly ValueExtractor[];

  /** Takes the extractors, or a chain of methods such as `'getAddress.getCity'`. */
  constructor(extractors: readonly ExtractorLike[] | string);
  /** Takes two extractors. */
  constructor(first: ExtractorLike<V>, second: ExtractorLike<never, string, T>);
  constructor(first: readonly ExtractorLike[] | ExtractorLike, second?: ExtractorLike) {
    const isPair = second !== undefined && !Array.isArray(first);
    const extractors = isPair ? [first as ExtractorLike, second] : first;
    if (typeof extractors !== 'string' && !Array.isArray(extractors)) {
      throw new TypeError(
        `Expected an array of extractors or a chain of methods, but got ${describeValue(extractors)}.`,
      );
    }
    const given =
      typeof extractors === 'string'
        ? splitPath(extractors).map((method) => new ReflectionExtractor(method))
        : Array.from(extractors as ExtractorLike[], toExtractor);
    if (given.length === 0) throw new TypeError('A chain needs at least one extractor.');
    const steps = given
      .flatMap((step) => (step instanceof ChainedExtractor ? step.extractors : [step]))
      .filter((step) => !(step instanceof IdentityExtractor));
    if (steps.length === 0) steps.push(new IdentityExtractor());
    const names = steps.map((step) => step.canonicalName);
    super(
      names.includes(null) ? null : names.join('.'),
      steps.map((step) => step.signature).join(''),
      steps.flatMap((step) => step.callArguments),
    );
    this.extractors = Object.freeze(steps);
    Object.freeze(this);
  }

  extract(target: V | null | undefined): T | null {
    return this.#continueFrom(this.extractors[0].extract(target));
  }

  override extractFromEntry(entry: Entry<unknown, V>): T | null {
    return this.#continueFrom(this.extractors[0].extractFromEntry(entry));
  }

  toString(): string {
    return this.extractors.join('.');
  }

  /** @internal */
  override get givesTuple(): boolean {
    return this.extractors.at(-1)!.givesTuple;
  }

  #continueFrom(first: unknown): T | null {
    let value = first;
    for (let i = 1; i < this.extractors.length && value !== null; i++) value = this.extractors[i].extract(value);
    return value as T | null;
  }
}

/** Paths are parsed once, since a service names the same few in every query. Users can supply them, hence the bounds. */
const parsedPaths = new Map<string, ValueExtractor>();
const MAX_PARSED_PATHS = 1000;
const MAX_PARSED_PATH_LENGTH = 200;

/** The extractor that a path or function stands for. A dotted path is a chain, which is why this lives here. */
export function toExtractor(source: ExtractorLike): ValueExtractor {
  if (typeof source === 'string') return parsedPaths.get(source) ?? parsePath(source);
  if (source instanceof ValueExtractor) return source as ValueExtractor;
  if (typeof source === 'function') return new FunctionExtractor(source as (value: unknown) => unknown);
  throw new TypeError(`Expected a path, an extractor or a function, but got ${describeValue(source)}.`);
}

function parsePath(path: string): ValueExtractor {
  const steps = splitPath(path).map((name) => new UniversalExtractor(name));
  const extractor = steps.length === 1 ? steps[0] : new ChainedExtractor(steps);
  if (parsedPaths.size >= MAX_PARSED_PATHS) parsedPaths.clear();
  if (path.length <= MAX_PARSED_PATH_LENGTH) parsedPaths.set(path, extractor);
  return extractor;
}

function splitPath(path: string): string[] {
  const names = path.split('.');
  if (!names.includes('')) return names;
  throw new TypeError(
    `The path ${describeValue(path)} has an empty name in it. For one literal name, use new UniversalExtractor(name).`,
  );
}
