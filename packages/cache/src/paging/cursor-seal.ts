import { Checksum } from '../checksum.js';

// Base64url is worked out here because `btoa` and `atob` take several times as long, and know another alphabet.
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
const CODES = Uint8Array.from(ALPHABET, (character) => character.charCodeAt(0));
const SEXTETS = Int8Array.from({ length: 128 }, (_, code) => CODES.indexOf(code));
const BYTES_AT_A_TIME = 8192;
const CHECK_LENGTH = checkOf('').length;

/** `text` and then `check: "checksum";`, in base64url. */
export function seal(text: string): string {
  const checked = text + checkOf(text);
  const bytes = /[^\0-\x7f]/.test(checked) ? textOf(Array.from(new TextEncoder().encode(checked))) : checked;
  const codes = new Array<number>(Math.ceil((bytes.length * 4) / 3));
  let [held, bits, length] = [0, 0, 0];
  for (let i = 0; i < bytes.length; i++) {
    held = ((held << 8) | bytes.charCodeAt(i)) & 0xffff;
    for (bits += 8; bits >= 6;) codes[length++] = CODES[(held >> (bits -= 6)) & 63];
  }
  if (bits > 0) codes[length] = CODES[(held << (6 - bits)) & 63];
  return textOf(codes);
}

/** The text that `seal` made `cursor` from, or undefined if any character has changed since. */
export function unseal(cursor: string): string | undefined {
  const bytes = new Array<number>((cursor.length * 3) >> 2);
  let [held, bits, length, union] = [0, 0, 0, 0];
  for (let i = 0; i < cursor.length; i++) {
    const code = cursor.charCodeAt(i);
    const sextet = code < SEXTETS.length ? SEXTETS[code] : -1;
    if (sextet < 0) return undefined;
    held = ((held << 6) | sextet) & 0xffff;
    if ((bits += 6) >= 8) union |= bytes[length++] = (held >> (bits -= 8)) & 0xff;
  }
  if (bits === 6 || (held & ((1 << bits) - 1)) !== 0) return undefined;
  const isAscii = union < 128;
  const checked = isAscii ? textOf(bytes) : new TextDecoder().decode(Uint8Array.from(bytes));
  const text = checked.slice(0, -CHECK_LENGTH);
  // Bytes that are not UTF-8 all decode alike, so only sealing again shows a change to them.
  return (isAscii ? checked.endsWith(checkOf(text)) : seal(text) === cursor) ? text : undefined;
}

function checkOf(text: string): string {
  return `check: "${new Checksum().add(text).toString()}";`;
}

function textOf(codes: number[]): string {
  if (codes.length <= BYTES_AT_A_TIME) return String.fromCharCode.apply(undefined, codes);
  let text = '';
  for (let at = 0; at < codes.length; at += BYTES_AT_A_TIME) text += textOf(codes.slice(at, at + BYTES_AT_A_TIME));
  return text;
}
