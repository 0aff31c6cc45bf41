import { spellNumber, spellString } from '@trl/terms';

// Nearly every cursor holds only strings, numbers and Dates. These write and read the serializer's text for them, at a
// fraction of its cost, and give undefined for anything else.

const HEAD = /^root: \(\d,"\w{8}",\(/;
const HEAD_LENGTH = 'root: (1,"12345678",('.length;
const ATOM =
  /"[ !#-[\]-\uffff]*"|-?\d{1,15}(?:\.\d+)?|true|false|null|date\("\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z"\)/y;

/** The document of a cursor. */
export function writeSimply(
  version: number,
  fingerprint: string,
  values: readonly unknown[],
  key: unknown,
): string | undefined {
  let list = '';
  for (const value of values) {
    const atom = spell(value);
    if (atom === undefined) return undefined;
    list = list === '' ? atom : `${list},${atom}`;
  }
  const last = spell(key);
  return last && `root: (${version},"${fingerprint}",(${list}),${last});`;
}

/** The version, fingerprint, values and key in the document of a cursor. */
export function readSimply(text: string): unknown[] | undefined {
  if (!HEAD.test(text)) return undefined;
  const values: unknown[] = [];
  let at = HEAD_LENGTH;
  while (text[at] !== ')') {
    if (values.length > 0 && text[at++] !== ',') return undefined;
    const value = atomAt(text, at);
    if (value === undefined) return undefined;
    values.push(value);
    at = ATOM.lastIndex;
  }
  const key = text[at + 1] === ',' ? atomAt(text, at + 2) : undefined;
  if (key === undefined || ATOM.lastIndex !== text.length - 2 || !text.endsWith(');')) return undefined;
  return [Number(text[7]), text.slice(10, 18), values, key];
}

function spell(value: unknown): string | undefined {
  if (typeof value === 'string') return spellString(value, false);
  if (typeof value === 'number') return spellNumber(value);
  if (typeof value === 'boolean' || value === null) return String(value);
  const isPlainDate = value instanceof Date && value.constructor === Date && !Number.isNaN(value.getTime());
  return isPlainDate ? `date("${value.toISOString()}")` : undefined;
}

/** Leaves `ATOM.lastIndex` just after the atom. */
function atomAt(text: string, start: number): unknown {
  ATOM.lastIndex = start;
  if (!ATOM.test(text)) return undefined;
  const end = ATOM.lastIndex;
  switch (text[start]) {
    case '"':
      return text.slice(start + 1, end - 1);
    case 'd': {
      const date = new Date(text.slice(start + 'date("'.length, end - '")'.length));
      return Number.isNaN(date.getTime()) ? undefined : date;
    }
    case 'n':
      return null;
    case 't':
    case 'f':
      return text[start] === 't';
    default:
      return Number(text.slice(start, end));
  }
}
