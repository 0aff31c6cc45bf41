import { SharedCache } from '@trl/redis';
import { expect, onTestFinished, vi } from 'vitest';

let names = 0;

export const newName = () => `cache-${names++}`;

/** Connects for the length of a test, which fails if an error is reported that it did not ask for. */
export async function join(options, onFinished = onTestFinished) {
  const errors = [];
  const shared = await SharedCache.connect({ timeout: 30_000, onError: (error) => errors.push(error), ...options });
  onFinished(async () => {
    await shared.close();
    expect(errors).toEqual([]);
  });
  return shared;
}

/** Waits until `check` stops throwing. */
export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

export const contentOf = (shared) => new Map(shared.local.entrySet().map(({ key, value }) => [key, value]));

export async function scanned(shared, filter?) {
  const found = new Map();
  for await (const { key, value } of shared.scan(filter)) {
    if (found.has(key)) throw new Error(`scan gave ${key} twice`);
    found.set(key, value);
  }
  return found;
}

/** The events of a cache or a view from now on, as text. */
export function eventsOf(source) {
  const events = [];
  source.addListener(({ type, key, cause }) => events.push(`${cause === 'write' ? type : cause} ${key}`));
  return events;
}

export const rows = (count, from = 0) => Array.from({ length: count }, (_, i) => [from + i, { n: from + i }]);
