import { Cache } from '@trl/cache';
import { Filters } from '@trl/filters';
import { expect, test } from 'vitest';

test.for([
  ['itself', (limit) => limit],
  ['its clone', (limit) => limit.clone()],
])('a limit that went back to page 0 keeps the order it was read in, for %s', ([, toWrite]) => {
  const cache = new Cache();
  cache.putAll([1, 2, 3, 4].map((key) => [key, { score: -key }]));
  const limit = Filters.always().asLimitFilter(2);
  expect(cache.keySet(limit, 'score')).toEqual([4, 3]);
  limit.setPage(0);
  limit.setPage(0);
  cache.removeAll(toWrite(limit));
  expect(cache.keySet(null, 'score')).toEqual([2, 1]);
});
