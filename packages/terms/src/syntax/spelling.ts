import { cite, SerializationError } from '../errors.js';

const WORD_START_AT = /[A-Za-z_]\w*/y;
// Bounded, because a Unicode pattern takes stack for each character that it repeats over.
const WORD_PARTS_AT = /[\p{L}\p{Nd}_]{1,1024}/uy;
const LAST_ASCII = 127;
// eslint-disable-next-line no-control-regex -- these are the characters that JSON escapes
const NEEDS_ESCAPE = /["\\\x00-\x1f\ud800-\udfff]/;
const NOT_RAW = /(?<!\\)"|\\$/;

/** Matches a number, at `lastIndex`. */
export const NUMBER_AT = /[+-]?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** The identifiers that stand for JavaScript's own constants. */
export const BUILT_IN_CONSTANTS: ReadonlyMap<string, unknown> = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['NegativeInfinity', -Infinity],
]);

/** Where the word that begins at `start` ends, which is `start` if there is none. A word is a name without dots. */
export function endOfWord(text: string, start: number): number {
  WORD_START_AT.lastIndex = start;
  if (!WORD_START_AT.test(text)) return start;
  let end = WORD_START_AT.lastIndex;
  if (end === text.length || text.charCodeAt(end) <= LAST_ASCII) return end;
  for (WORD_PARTS_AT.lastIndex = end; WORD_PARTS_AT.test(text);) end = WORD_PARTS_AT.lastIndex;
  return end;
}

function isWord(text: string): boolean {
  return text !== '' && endOfWord(text, 0) === text.length;
}

/** Whether `text` can be written bare as an identifier, a label or the name of a compound. */
export function isIdentifier(text: string): boolean {
  return typeof text === 'string' && (isWord(text) || text.split('.').every(isWord));
}

export function isNumberSpelling(text: string): boolean {
  NUMBER_AT.lastIndex = 0;
  return NUMBER_AT.test(text) && NUMBER_AT.lastIndex === text.length;
}

/** Plain digits that read back as exactly `value`, or the identifier of a number that is not finite. */
export function spellNumber(value: number): string {
  if (Number.isSafeInteger(value)) return Object.is(value, -0) ? '-0' : `${value}`;
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-6 && magnitude <= Number.MAX_SAFE_INTEGER) return `${value}`;
  if (!Number.isFinite(value)) return value === -Infinity ? 'NegativeInfinity' : `${value}`;

  const [mantissa, power] = magnitude.toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const exponent = Number(power);
  // Without its ".0", a large integer would be read as a bigint.
  const plain = exponent < 0 ? `0.${'0'.repeat(-exponent - 1)}${digits}` : `${digits.padEnd(exponent + 1, '0')}.0`;
  return value < 0 ? `-${plain}` : plain;
}

/** The number that a literal stands for, or a bigint where a number would round an integer. */
export function numberFromSpelling(spelling: string): number | bigint {
  const value = Number(spelling);
  return Number.isSafeInteger(value) || /[.eE]/.test(spelling) ? value : BigInt(spelling);
}

export function spellString(text: string, rawStrings: boolean): string {
  if (!rawStrings) return NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`;
  if (NOT_RAW.test(text)) {
    throw new SerializationError(`With rawStrings, ${cite(text)} cannot be written: it has a bare quote or ends in \\`);
  }
  return `"${text}"`;
}

/** What comes before the arguments of a compound: `name(` or `name<a,b>(`. */
export function spellOpening(name: string, members: readonly string[] | undefined, rawStrings: boolean): string {
  if (!members) return `${name}(`;
  const spelled = members.map((member) => (isWord(member) ? member : spellString(member, rawStrings)));
  return `${name}<${spelled.join(',')}>(`;
}

/** What comes before the term of a statement: `a,b: `, or nothing. */
export function spellLabels(labels: readonly string[]): string {
  for (const label of labels) {
    if (!isIdentifier(label)) throw new SerializationError(`The label ${cite(String(label))} is not an identifier`);
  }
  return labels.length > 0 ? `${labels.join(',')}: ` : '';
}
