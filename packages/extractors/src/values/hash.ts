import { canonical } from './canonical.js';
import { identityOf } from './identity.js';
import { elementsOf, type Elements } from './instances/bytes.js';
import { conventionsOf } from './instances/conventions.js';
import { FineInstant } from './instances/fine-instant.js';
import { Label } from './instances/label.js';
import { LongDecimal, isVast } from './instances/long-decimal.js';
import { gistOf, isOpaque, jsonOf } from './instances/state.js';
import { fieldNames, isObject, type Fields } from './kind.js';
import { isDate, isMap, isSet } from './realms.js';

/** How many objects one hash may look into. Each object divides its share among its members, which ends cycles. */
const OBJECT_BUDGET = 4096;

const float = new Float64Array(1);
const floatHalves = new Int32Array(float.buffer);

/** A 30-bit number that is the same for equal values. */
export function hashValue(value: unknown): number {
  return hash(value, OBJECT_BUDGET) & 0x3fffffff;
}

function hash(given: unknown, budget: number): number {
  const value = canonical(given);
  if (typeof value === 'number') return hashNumber(value);
  if (typeof value === 'string') return hashText(value);
  if (value instanceof LongDecimal || isVast(value)) return hashText(LongDecimal.of(value).toString());
  if (isObject(value)) return budget < 1 ? 0 : hashObject(value, budget);
  return typeof value === 'function' ? identityOf(value) : hashText(String(value));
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
  } else {
    result = hashInstance(value, budget);
  }
  return result;
}

function hashInstance(value: object, budget: number): number {
  if (value instanceof Label) return hashText(value.text);
  if (value instanceof FineInstant) return mix(hashNumber(value.millis), value.nanos);
  const conventions = conventionsOf(value);
  if (conventions.isBinary) return hashElements(elementsOf(value));
  if (conventions.equals ?? conventions.compare) return hash(gistOf(value, conventions), 0);
  const json = jsonOf(value, conventions);
  if (isOpaque(value, json)) return identityOf(value);
  const names = fieldNames(value);
  const share = budget / (names.length + (json === null ? 1 : 2));
  let result = json === null ? 1 : hash(json, share);
  for (const name of names) result = (result + mix(hashText(name), hash((value as Fields)[name], share))) | 0;
  return result;
}

function hashElements(elements: Elements): number {
  let result = elements.length;
  for (let i = 0; i < elements.length; i++) result = mix(result, hashNumber(Number(elements[i])));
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
