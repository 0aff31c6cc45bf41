import { expect, test } from 'vitest';
import { KeySlots } from '../src/slots/key-slots.js';

// A cache would need 2^23 keys to get here.
test('keys go on into further Maps once one is full', () => {
  const slots = new KeySlots(2);
  const keys = ['a', 'b', 'c', ['d'], 'e', 7];
  keys.forEach((key, slot) => slots.add(key, slot));
  for (const key of ['a', ['d']]) slots.delete(key);
  slots.add('f', 9);
  expect([...keys, 'f'].map((key) => slots.get(key))).toEqual([undefined, 1, 2, undefined, 4, 5, 9]);
});
