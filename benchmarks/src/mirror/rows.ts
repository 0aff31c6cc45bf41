import { quantile } from '../measure/measurement.js';
import { Cache, Filters } from './product.js';

export interface Product {
  id: number;
  name: string;
  category: string;
  price: number;
  stock: number;
  active: boolean;
}

/** A figure's name, and its value in words. */
export type Figure = [string, string];

/** The same rows as `productOf` makes. */
export const productsUpTo = (count: number) => `
  select g as id, 'Product ' || g as name, 'category ' || g % 50 as category, (g % 9973 + 0.5)::float8 as price,
    g % 100 as stock, g % 7 > 0 as active
  from generate_series(1, ${count}) g`;

const BLANK = { id: null, name: null, category: null, price: null, stock: null, active: null };

/** A row that is made by spread, as a driver makes it. */
export function productOf(id: number): Product {
  const [name, category] = [`Product ${id}`, `category ${id % 50}`];
  return { ...BLANK, id, name, category, price: (id % 9973) + 0.5, stock: id % 100, active: id % 7 > 0 };
}

export const count = (value: number) => Math.round(value).toLocaleString('en-US');
export const millis = (value: number) => `${value.toFixed(value < 10 ? 2 : 0)} ms`;

/** Times a scan of `mirrored`, and of the same rows out of `JSON.parse`, by turns. */
export function compareScans(mirrored: Cache<number, Product>): string {
  const parsed = new Cache<number, Product>();
  parsed.putAll((JSON.parse(JSON.stringify(mirrored.values())) as Product[]).map((row) => [row.id, row]));
  const filter = Filters.equal('active', true).and(Filters.less('stock', 10));
  if (mirrored.count(filter) !== parsed.count(filter)) throw new Error('The two scans differ.');
  const times: number[][] = [[], []];
  for (let round = 0; round < 15; round++) {
    [mirrored, parsed].forEach((cache, i) => {
      const start = performance.now();
      cache.count(filter);
      times[i].push(performance.now() - start);
    });
  }
  const [ours, theirs] = times.map((samples) => millis(quantile(samples, 0.5)));
  return `${ours}, against ${theirs} over parsed JSON`;
}
