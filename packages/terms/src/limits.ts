/** Bounds on the work that one input may cause. Each is a positive number, or `Infinity`. */
export interface Limits {
  /** How deeply the brackets of one statement may nest. Default: 1,000. */
  readonly maxDepth?: number;
  /** How many terms rewriting may visit or make. Default: 500,000, plus 20 for each term of the input. */
  readonly maxRewriteSteps?: number;
  /**
   * How many terms a value may have, counting what is shared each time it is used, and a string once more for every 100
   * characters. A finite value refuses cycles too. By default only what has to be copied is limited.
   */
  readonly maxExpandedSize?: number;
  /** How many characters of one statement a chunk reader may hold. Default: 500,000,000. */
  readonly maxStatementLength?: number;
}

const DEFAULTS: Required<Limits> = {
  maxDepth: 1000,
  maxRewriteSteps: 500_000,
  maxExpandedSize: Infinity,
  maxStatementLength: 500_000_000,
};

/** How many terms may be gone through again because they are shared, unless `maxExpandedSize` says otherwise. */
export const MAX_REPEATED_SIZE = 5_000_000;

/** What a string counts for against `maxExpandedSize`. */
export function sizeOfString(text: string): number {
  return 1 + Math.floor(text.length / 100);
}

/** The value of one limit: the caller's, checked, or the default. */
export function limitOf(limits: Limits | undefined, name: keyof Limits): number {
  const value = limits?.[name] ?? DEFAULTS[name];
  if (typeof value !== 'number' || !(value > 0)) {
    throw new RangeError(`limits.${name} must be a positive number, not ${String(value)}`);
  }
  return value;
}
