import { describeValue } from '@trl/extractors';
import type { Writer } from './writer.js';

/** @internal Where a cache shows its writer. A symbol, so that no member of a user's subclass can hide it. */
export const WRITER: unique symbol = Symbol.for('trl-cache.writer');

/** @internal The writer behind the methods of `cache`. */
export function writerOf(cache: unknown): Writer {
  const writer = (cache as { [WRITER]?: Writer } | null | undefined)?.[WRITER];
  if (!writer) throw new TypeError(`Expected a Cache, but got ${describeValue(cache)}.`);
  return writer;
}
