import { Cache, type CacheOptions, type ReplaceCounts } from 'trl-cache';

interface Page {
  html: string;
  version: number;
}

// Options that name no types must not decide those of the cache.
const options: CacheOptions = { ttl: 1 };
const plain: Cache<string, Page> = new Cache(options);

const weighed = new Cache<string, Page>({ maxWeight: 9, weigh: (page, key) => page.html.length + key.length });
const typed: CacheOptions<string, Page> = { maxWeight: 9, weigh: (page) => page.html.length };
new Cache<string, Page>(typed).putAll(weighed);

export const counts: ReplaceCounts = plain.replaceAll(weighed, { same: (a, b) => a.version === b.version });
export const size: number = plain.transaction(() => plain.size);

// @ts-expect-error The values are not pages.
plain.putAll(new Cache<string, number>());
