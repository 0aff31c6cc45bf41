import { upperCaseOf } from './case-folding.js';

/** The marks that are accents. The vowel signs of scripts such as Devanagari and Thai are letters to their readers. */
const ACCENTS = /(?=\p{M})[\p{Script=Inherited}\p{Script=Hebrew}\p{Script=Arabic}]/gu;
/** The letters with a stroke, which Unicode does not decompose. */
const STROKED: Readonly<Record<string, string>> = { đ: 'd', ħ: 'h', ł: 'l', ø: 'o', ŧ: 't' };

/** What each UTF-16 unit folds to, if that is known to be one unit; otherwise 0. */
const singleUnits = new Uint16Array(0x10000);
/** What the other code points fold to. Users supply them, hence the bound. */
const expansions = new Map<number, string>();
const MAX_EXPANSIONS = 50_000;

const SHORT_TEXT = 256;
/** A longer buffer is not kept, so that one long text leaves no memory behind. */
const LONGEST_KEPT = 1 << 16;

/**
 * A text without its case and accents, in a buffer that is used again for the next. Each code point is folded by itself,
 * and those that differ only in case fold alike. So whatever `like` or `ilike` finds in a text is in its folding too.
 */
export class FoldedText {
  units = new Uint16Array(SHORT_TEXT);
  length = 0;

  /** Folds `text` in place of what was here. */
  read(text: string): this {
    if (text.length > this.units.length || this.units.length > LONGEST_KEPT) {
      this.units = new Uint16Array(Math.max(SHORT_TEXT, 2 * text.length));
    }
    let { units } = this;
    let length = 0;
    for (let i = 0; i < text.length; i++) {
      const unit = singleUnits[text.charCodeAt(i)];
      if (unit !== 0) {
        units[length++] = unit;
        continue;
      }
      const point = text.codePointAt(i)!;
      const folded = expansions.get(point) ?? learn(point);
      if (point > 0xffff) i++;
      units = this.#withRoomFor(length + folded.length + text.length - i);
      for (let j = 0; j < folded.length; j++) units[length++] = folded.charCodeAt(j);
    }
    this.length = length;
    return this;
  }

  /** Whether `word`, which is folded and not empty, is in the text. */
  includes(word: readonly number[]): boolean {
    const { units } = this;
    const first = word[0];
    for (let start = 0, last = this.length - word.length; start <= last; start++) {
      if (units[start] !== first) continue;
      let matched = 1;
      while (matched < word.length && units[start + matched] === word[matched]) matched++;
      if (matched === word.length) return true;
    }
    return false;
  }

  toArray(): number[] {
    const copy: number[] = [];
    for (let i = 0; i < this.length; i++) copy.push(this.units[i]);
    return copy;
  }

  #withRoomFor(length: number): FoldedText['units'] {
    if (length <= this.units.length) return this.units;
    const units = new Uint16Array(2 * length);
    units.set(this.units);
    return (this.units = units);
  }
}

function learn(point: number): string {
  const folded = point >= 0xd800 && point <= 0xdfff ? spellSurrogate(point) : fold(String.fromCodePoint(point));
  if (point > 0 && point <= 0xffff && folded.length === 1) singleUnits[point] = folded.charCodeAt(0);
  else if (expansions.size < MAX_EXPANSIONS) expansions.set(point, folded);
  return folded;
}

function fold(character: string): string {
  const bare = upperCaseOf(character).toLowerCase().normalize('NFD').replace(ACCENTS, '');
  return STROKED[bare] ?? bare;
}

/** Half a surrogate pair must not be found inside a whole one. So it is spelled in capitals, which nothing else folds to. */
function spellSurrogate(unit: number): string {
  return String.fromCharCode(0x5a, 0x41 + ((unit >> 8) & 7), 0x41 + ((unit >> 4) & 15), 0x41 + (unit & 15));
}
