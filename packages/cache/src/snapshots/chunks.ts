import { describeValue, isObject } from '@trl/extractors';
import { SerializationError } from '@trl/terms';

/** A snapshot as text or as UTF-8: whole, or in chunks that may be cut anywhere. */
export type SnapshotSource = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** One chunk of bytes may hold more than a string can. */
const BYTES_AT_A_TIME = 1 << 20;

/** @internal The text of `source`, piece by piece. */
export async function* textOf(source: SnapshotSource): AsyncGenerator<string> {
  const chunks = typeof source === 'string' || ArrayBuffer.isView(source) ? [source] : source;
  if (!isObject(chunks) || !(Symbol.iterator in chunks || Symbol.asyncIterator in chunks)) throw notChunks(source);
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const decode = (bytes?: Uint8Array): string => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch (cause) {
      throw new SerializationError('The snapshot is damaged or cut off: its bytes are not UTF-8.', '', { cause });
    }
  };
  for await (const chunk of chunks) {
    if (typeof chunk === 'string') yield chunk;
    else if (!ArrayBuffer.isView(chunk)) throw notChunks(chunk);
    else
      for (let at = 0; at < chunk.length; at += BYTES_AT_A_TIME) yield decode(chunk.subarray(at, at + BYTES_AT_A_TIME));
  }
  yield decode();
}

function notChunks(given: unknown): TypeError {
  return new TypeError(`A snapshot is a string, or an iterable of strings or bytes, but got ${describeValue(given)}.`);
}
