import { constants } from 'node:buffer';

const FIX = 'Save the file as UTF-8 or UTF-16.';

/** The text of UTF-8 or UTF-16 bytes, with no byte-order mark and with `\n` for every kind of line end. */
export async function* decode(source: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  let start = Buffer.alloc(0);
  for await (const bytes of source) {
    if (decoder) yield decoder.decode(bytes);
    else if ((start = Buffer.concat([start, bytes])).length >= 4) yield (decoder = new Decoder(start)).decode(start);
  }
  if (!decoder) yield (decoder = new Decoder(start)).decode(start);
  yield decoder.decode();
}

/** The lines of a text, blank ones too. */
export async function* linesOf(text: AsyncIterable<string>): AsyncGenerator<string> {
  let unfinished = '';
  for await (const chunk of text) {
    const lines = chunk.split('\n');
    lines[0] = extended(unfinished, lines[0]);
    unfinished = lines.pop()!;
    for (const line of lines) yield line;
  }
  yield unfinished;
}

/** A text as one string. */
export async function wholeOf(text: AsyncIterable<string>): Promise<string> {
  let whole = '';
  for await (const chunk of text) whole = extended(whole, chunk);
  return whole;
}

/** The first `length` characters or more of a text, and the text again from its start. */
export async function peek(text: AsyncGenerator<string>, length: number): Promise<[string, AsyncIterable<string>]> {
  let head = '';
  while (head.length < length) {
    const next = await text.next();
    if (next.done) break;
    head += next.value;
  }
  async function* again(): AsyncGenerator<string> {
    yield head;
    yield* text;
  }
  return [head, again()];
}

/** `text + more`, with a clear error where no string could hold that. */
export function extended(text: string, more: string): string {
  if (text.length + more.length <= constants.MAX_STRING_LENGTH) return text + more;
  throw new Error('One value is over 512 MB. A JSON array, JSON Lines and a snapshot can be larger, row by row.');
}

class Decoder {
  readonly #decoder: InstanceType<typeof TextDecoder>;
  /** Stays one chunk behind. A failure does not say where it is, so this one then goes on byte by byte. */
  readonly #follower: InstanceType<typeof TextDecoder>;
  #line = 1;
  #isAfterReturn = false;

  constructor(start: Buffer) {
    const encoding = encodingOf(start);
    this.#decoder = new TextDecoder(encoding, { fatal: true });
    this.#follower = new TextDecoder(encoding, { fatal: true });
  }

  /** Without bytes, ends the text. */
  decode(bytes?: Buffer): string {
    try {
      const options = { stream: bytes !== undefined };
      const text = this.#decoder.decode(bytes, options);
      this.#follower.decode(bytes, options);
      return this.#withNewlines(text);
    } catch (cause) {
      if (bytes) this.#followToFault(bytes);
      const encoding = this.#decoder.encoding.toUpperCase();
      throw new Error(`There are bytes that are not ${encoding} at line ${this.#line}. ${FIX}`, { cause });
    }
  }

  #followToFault(bytes: Buffer): void {
    for (const byte of bytes) {
      try {
        this.#withNewlines(this.#follower.decode(Uint8Array.of(byte), { stream: true }));
      } catch {
        return;
      }
    }
  }

  #withNewlines(raw: string): string {
    const text = (this.#isAfterReturn && raw.startsWith('\n') ? raw.slice(1) : raw).replace(/\r\n?/g, '\n');
    if (raw !== '') this.#isAfterReturn = raw.endsWith('\r');
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.#line++;
    return text;
  }
}

/** Every format starts with an ASCII character, so even without a byte-order mark its zero bytes tell the encoding. */
function encodingOf(start: Buffer): string {
  const hex = start.toString('hex', 0, 4);
  if (/^(0000|fffe0000|..000000)/.test(hex)) throw new Error(`This is UTF-32, or not text at all. ${FIX}`);
  if (/^(fffe|..00)/.test(hex)) return 'utf-16le';
  return /^(feff|00)/.test(hex) ? 'utf-16be' : 'utf-8';
}
