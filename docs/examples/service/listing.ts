import {
  Aggregators,
  Cache,
  compareValues,
  Filters,
  orderBy,
  SerializationError,
  type CursorPage,
  type Filter,
} from 'trl-cache';
import type { City } from './city.js';
import { BadRequest, FACET_SIZE, type Query } from './query.js';

export type Cities = Cache<number, City>;

/** The commonest values among the matches. */
export type Facet = { value: string | null; count: number }[];

/** A page of cities. Only the first has the total and the facets, which the client keeps. */
export interface Listing {
  total?: number;
  facets?: { country: Facet; kind: Facet };
  cities: City[];
  next: string | null;
}

const ORDERS = {
  largest: orderBy('population', 'desc'),
  name: orderBy('name'),
  north: orderBy('latitude', 'desc'),
};

const SUMMARY = Aggregators.combine({
  total: Aggregators.count(),
  country: Aggregators.groupBy('country', Aggregators.count()),
  kind: Aggregators.groupBy('kind', Aggregators.count()),
});

/** An empty cache, with an index for the search box, for each facet and for each order. */
export function createCities(): Cities {
  const cities: Cities = new Cache();
  cities.addIndex('name', { text: true, ordered: true });
  cities.addIndex('country');
  cities.addIndex('kind');
  cities.addIndex('population', { ordered: true });
  cities.addIndex('latitude', { ordered: true });
  // A country's largest cities are asked for most, and with this they are read off in order.
  cities.addIndex(['country', 'population'], { ordered: true });
  return cities;
}

/** The client's text is only ever an operand, so no character in it means anything special. */
function filterOf({ q, country, kind }: Query): Filter<City> {
  const conditions: Filter<City>[] = [];
  if (q) conditions.push(Filters.search('name', q));
  if (country) conditions.push(Filters.equal('country', country));
  if (kind) conditions.push(Filters.equal('kind', kind));
  return Filters.all(conditions);
}

function pageOf(cities: Cities, filter: Filter<City>, { sort, size, after }: Query): CursorPage<number, City> {
  try {
    return cities.page(filter, { order: ORDERS[sort], size, after });
  } catch (error) {
    if (error instanceof SerializationError) throw new BadRequest('after must be the next of a page with this sort.');
    throw error;
  }
}

function facetOf(counts: Map<string | null, number>): Facet {
  return Array.from(counts, ([value, count]) => ({ value, count }))
    .sort((a, b) => b.count - a.count || compareValues(a.value, b.value))
    .slice(0, FACET_SIZE);
}

/** Nothing is awaited, so the page and its facets see the same data, whatever is being written. */
export function list(cities: Cities, query: Query): Listing {
  const filter = filterOf(query);
  const { entries, next } = pageOf(cities, filter, query);
  const page = { cities: entries.map((entry) => entry.value), next };
  if (query.after) return page;
  const { total, country, kind } = cities.aggregate(filter, SUMMARY);
  return { total, facets: { country: facetOf(country), kind: facetOf(kind) }, ...page };
}
