import { identityOf } from './identity.js';
import { canonical, fieldNames, isObject, isOpaque, type Fields } from './kind.js';
import { isDate, isMap, isSet } from './realms.js';

/** How many objects one hash may look into. Each object divides its share among its members, which ends cycles. */
const OBJECT_BUDGET = 4096;

const float = new Float64Array(1);
const floatHalves = new Int32Array(float.buffer);

/** A 30-bit number that is the same for equal values. */
export function hashValue(value: unknown): number {
  return hash(value, OBJECT_BUDGET) & 0x3fffffff;
}

function hash(value: unknown, budget: number): number {
  if (isObject(value)) return budget < 1 ? 0 : hashObject(value, budget);
  const primitive = canonical(value);
  if (typeof primitive === 'number') return hashNumber(primitive);
  return typeof primitive === 'function' ? identityOf(primitive) : hashText(String(primitive));
}

function hashObject(value: object, budget: number): number {
  if (isDate(value)) return hashNumber(value.getTime());
  let result = 1;
  if (Array.isArray(value)) {
    const share = budget / (value.length + 1);
    for (const element of value) result = mix(result, hash(element, share));
  } else if (isSet(value) || isMap(value)) {
    const share = budget / (value.size + 1);
    for (const member of value) result = (result + mix(2, hash(member, share))) | 0;
  } else if (isOpaque(value)) {
    result = identityOf(value);
  } else {
    const names = fieldNames(value);
    const share = budget / (names.length + 1);
    for (const name of names) result = (result + mix(hashText(name), hash((value as Fields)[name], share))) | 0;
  }
  return result;
}

function hashNumber(value: number): number {
  if ((value | 0) === value || Number.isNaN(value)) return value | 0;
  float[0] = value;
  return mix(floatHalves[0], floatHalves[1]);
}

function hashText(text: string): number {
  let result = text.length;
  for (let i = 0; i < text.length; i++) result = mix(result, text.charCodeAt(i));
  return result;
}

function mix(seed: number, next: number): number {
  const product = Math.imul(Math.imul(seed, 0x01000193) ^ next, 0x5bd1e995);
  return product ^ (product >>> 15);
}
