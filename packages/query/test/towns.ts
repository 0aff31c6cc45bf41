import { Cache, execute } from 'trl-cache';

export const TOWNS = [
  { name: 'Ash', region: 'north', people: 30, place: { height: 5 } },
  { name: 'Birch', region: 'north', people: 10 },
  { name: 'Cedar', region: 'south', people: 20 },
  { name: 'Dell', people: 5 },
  { name: 'Elm', region: 'south' },
];

export function setUp(values = structuredClone(TOWNS), cacheOptions = {}) {
  const cache = new Cache(cacheOptions);
  cache.putAll(values.map((value, i) => [i + 1, value]));
  return { cache, run: (text, bindings, options) => execute({ c: cache }, text, bindings, options) };
}
