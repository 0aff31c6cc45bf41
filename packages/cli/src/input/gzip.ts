import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';

/** How other compressed files begin, in hex. */
const ARCHIVES = { zip: '504b0304', zstd: '28b52ffd', xz: 'fd377a58', bzip2: '425a68' };

/** The name of a file once it is unpacked. */
export function withoutGz(path: string): string {
  return path.replace(/\.gz$/i, '');
}

/** The bytes, unpacked if they begin as gzip does, whatever the file is called. */
export async function* unpacked(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const chunks = source[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < 4) {
    const next = await chunks.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* again(): AsyncGenerator<Buffer, void> {
    yield start;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  const hex = start.toString('hex', 0, 4);
  const [archive] = Object.entries(ARCHIVES).find(([, mark]) => hex.startsWith(mark)) ?? [];
  if (archive) throw new Error(`This is a ${archive} file. Unpack it first: only gzip is read as it is.`);
  if (!hex.startsWith('1f8b')) return yield* again();
  try {
    // A failure on either side ends the reading of the last stream, and so needs no callback.
    yield* pipeline(Readable.from(again()), createGunzip(), () => undefined) as AsyncIterable<Buffer>;
  } catch (cause) {
    if (!(cause as NodeJS.ErrnoException).code?.startsWith('Z_')) throw cause;
    throw new Error(`The gzip data is damaged or cut off: ${(cause as Error).message}.`, { cause });
  }
}
