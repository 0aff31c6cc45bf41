import { isObject } from '@trl/extractors';
import { LimitError, SerializationError, ValueReader, type LabelledValue } from '@trl/terms';
import { Checksum } from '../checksum.js';
import type { StoredEntry } from '../lifetime/lifetime.js';
import { checkIsObject } from '../options.js';
import { textOf, type SnapshotSource } from './chunks.js';
import { ENTRY_LABEL, TRAILER_START, VERSION, snapshotVersionOf, trailerOf, type SnapshotOptions } from './format.js';

/** More than any header needs, so that a large file of another kind is refused without being read. */
const MAX_HEADER_LENGTH = 1000;

/** The entries of a snapshot, once all of it has been read and found sound. */
export async function readSnapshot(source: SnapshotSource, options: SnapshotOptions): Promise<StoredEntry[]> {
  checkIsObject(options);
  const reader = new SnapshotReader(options);
  for await (const text of textOf(source)) reader.read(text);
  return reader.end();
}

class SnapshotReader {
  readonly #values: ValueReader;
  readonly #checksum = new Checksum();
  readonly #entries: StoredEntry[] = [];
  #place: 'header' | 'entries' | 'end' = 'header';
  #lineNumber = 0;
  #unfinishedLine = '';
  #isAfterReturn = false;
  /** The first line that could not be read. Only the checksum can tell whether damage or the options are to blame. */
  #fault: { readonly line: number; readonly cause: Error } | undefined = undefined;

  constructor({ mappings, limits }: SnapshotOptions) {
    this.#values = new ValueReader({ mappings, limits });
  }

  read(text: string): void {
    if (text === '') return;
    const lines = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
    if (this.#isAfterReturn && text.startsWith('\n')) lines.shift();
    this.#isAfterReturn = text.endsWith('\r');
    lines[0] = this.#unfinishedLine + lines[0];
    this.#unfinishedLine = lines.pop()!;
    for (const line of lines) this.#readLine(line);
    if (this.#place === 'header' && this.#unfinishedLine.length > MAX_HEADER_LENGTH) checkHeader(this.#unfinishedLine);
  }

  end(): StoredEntry[] {
    // A last line that does not close is cut off, whatever it began as.
    if (this.#place !== 'entries' || this.#unfinishedLine.trimEnd().endsWith(';')) this.#readLine(this.#unfinishedLine);
    else this.#lineNumber++;
    if (this.#place === 'end') return this.#entries;
    if (this.#place === 'header') throw new SerializationError('The snapshot is empty.');
    throw new SerializationError(`The snapshot is cut off: it ends at line ${this.#lineNumber}, before its trailer.`);
  }

  #readLine(line: string): void {
    this.#lineNumber++;
    if (line.trim() === '') return;
    if (this.#place === 'end') throw damaged(`there is text after its trailer, at line ${this.#lineNumber}`);
    if (this.#place === 'header') {
      checkHeader(line);
      this.#checksum.add(line.replace(/^\uFEFF/, '')).add('\n');
      this.#place = 'entries';
    } else if (line.startsWith(TRAILER_START)) {
      this.#checkTrailer(line);
      this.#place = 'end';
    } else {
      this.#checksum.add(line).add('\n');
      if (!this.#fault) this.#readEntries(line);
    }
  }

  #readEntries(line: string): void {
    try {
      for (const statement of this.#values.read(line)) this.#entries.push(entryOf(statement));
    } catch (cause) {
      this.#fault = { line: this.#lineNumber, cause: cause as Error };
    }
  }

  #checkTrailer(line: string): void {
    if (!this.#fault) {
      if (line === trailerOf(this.#entries.length, this.#checksum)) return;
      throw damaged(`it does not match the count and checksum at line ${this.#lineNumber}`);
    }
    const { line: faultyLine, cause } = this.#fault;
    if (!line.includes(`"${this.#checksum.toString()}"`)) throw damaged(`line ${faultyLine} cannot be read`);
    if (cause instanceof LimitError) throw cause;
    throw new SerializationError(`The snapshot cannot be read at line ${faultyLine}. ${cause.message}`, '', { cause });
  }
}

function checkHeader(line: string): void {
  const version = snapshotVersionOf(line);
  if (version === VERSION) return;
  if (!version) throw new SerializationError('This is not a snapshot, or its header is damaged or cut off.');
  throw new SerializationError(
    `The snapshot has format version ${version}, and this release reads up to version ${VERSION}. Upgrade trl-cache.`,
  );
}

function entryOf({ labels, value: entry }: LabelledValue): StoredEntry {
  if (labels[0] === ENTRY_LABEL && isObject(entry)) {
    const { key, value, expiresAt = Infinity } = entry as Partial<StoredEntry>;
    const hasDeadline = typeof expiresAt === 'number' && !Number.isNaN(expiresAt);
    if (key != null && value !== undefined && hasDeadline) return { key, value, expiresAt };
  }
  throw new SerializationError('Expected an entry with a key and a value.');
}

function damaged(reason: string): SerializationError {
  return new SerializationError(`The snapshot is damaged: ${reason}.`);
}
