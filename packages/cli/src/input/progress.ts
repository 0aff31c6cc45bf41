import type { Output } from '../io.js';

const MEGABYTE = 1_000_000;
/** Less than this is read before anyone starts to wonder. */
const QUIET_BYTES = 2 * MEGABYTE;
const CLEAR_LINE = '\r\x1b[K';

/** One line on a terminal that says how a long load is going. */
export class Progress {
  readonly #output: Output;
  #shown = '';

  constructor(output: Output) {
    this.#output = output;
  }

  /** Passes the bytes on, and shows how many have gone by. A pipe has a size of 0. */
  async *track(source: AsyncIterable<Buffer>, name: string, size: number): AsyncGenerator<Buffer> {
    let read = 0;
    for await (const bytes of source) {
      read += bytes.length;
      const amount = size >= read ? `${Math.floor((100 * read) / size)}%` : `${Math.floor(read / MEGABYTE)} MB`;
      if (read >= QUIET_BYTES) this.show(`Reading ${name}: ${amount}`);
      yield bytes;
    }
  }

  show(text: string): void {
    const { isTTY, columns } = this.#output;
    if (!isTTY || text === this.#shown) return;
    this.#shown = text;
    // A line that wraps could not be cleared. Its end says the most.
    this.#output.write(CLEAR_LINE + text.slice(1 - (columns || 80)));
  }

  clear(): void {
    this.show('');
  }
}
