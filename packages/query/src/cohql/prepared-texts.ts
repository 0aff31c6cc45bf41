import type { Call } from './meaning/call.js';
import { QueryText } from './meaning/query-text.js';

/** Users can supply texts, hence the bounds. What is kept of a text grows with its length: its tokens and terms. */
const MAX_TEXTS = 500;
const MAX_TOTAL_LENGTH = 100_000;
const MAX_LENGTH = 10_000;

/** A text, and what it means whatever its bindings. */
export interface Prepared<Meaning> {
  readonly text: QueryText;
  readonly meaning: Meaning;
}

/** Keeps the meanings of the latest texts of one kind, so that a service which repeats a text only binds its values. */
export class PreparedTexts<Meaning> {
  readonly #meaningOf: (text: QueryText) => Meaning;
  /** The oldest first. */
  readonly #bySource = new Map<string, Prepared<Meaning>>();
  #totalLength = 0;

  constructor(meaningOf: (text: QueryText) => Meaning) {
    this.#meaningOf = meaningOf;
  }

  /** What `source` means under the options of `call`. A text that is refused is not kept. */
  get(source: string, call: Call): Prepared<Meaning> {
    const known = this.#bySource.get(source);
    if (known?.text.budget.readsLike(call.budget)) return known;
    const isKept = source.length <= MAX_LENGTH;
    // A string that was cut from a larger one, such as a request's body, would keep all of that alive.
    const own = isKept ? ` ${source}`.slice(1) : source;
    const text = new QueryText(own, call);
    const prepared = { text, meaning: this.#meaningOf(text) };
    if (isKept) this.#keep(own, prepared);
    return prepared;
  }

  #keep(source: string, prepared: Prepared<Meaning>): void {
    if (!this.#bySource.delete(source)) this.#totalLength += source.length;
    this.#bySource.set(source, prepared);
    for (const oldest of this.#bySource.keys()) {
      if (this.#bySource.size <= MAX_TEXTS && this.#totalLength <= MAX_TOTAL_LENGTH) return;
      this.#bySource.delete(oldest);
      this.#totalLength -= oldest.length;
    }
  }
}
