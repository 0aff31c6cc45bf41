import { BACKSLASH, NEWLINE, QUOTE, RETURN, SEMICOLON, SLASH } from './characters.js';

type Place = 'code' | 'afterSlash' | 'comment' | 'string' | 'afterBackslash';

/** Finds each `;` that is outside strings and comments. It remembers where it stands from one chunk to the next. */
export class StatementFinder {
  readonly #rawStrings: boolean;
  #place: Place = 'code';

  constructor(rawStrings = false) {
    this.#rawStrings = rawStrings;
  }

  /** The offset just past the next closing `;`, or -1 when the text runs out first. */
  findEnd(text: string, from: number): number {
    let place = this.#place;
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (place === 'string') {
        if (code === QUOTE) place = 'code';
        else if (code === BACKSLASH) place = 'afterBackslash';
      } else if (place === 'code' || place === 'afterSlash') {
        if (code === SEMICOLON) {
          this.#place = 'code';
          return at + 1;
        }
        if (code === SLASH) place = place === 'code' ? 'afterSlash' : 'comment';
        else place = code === QUOTE ? 'string' : 'code';
      } else if (place === 'afterBackslash') {
        if (!this.#rawStrings || code !== BACKSLASH) place = 'string';
      } else if (code === NEWLINE || code === RETURN) {
        place = 'code';
      }
    }
    this.#place = place;
    return -1;
  }
}
