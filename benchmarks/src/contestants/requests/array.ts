import { byPopulationThenId, type CityRecord } from '../../data/records.js';
import type { Unindexed } from '../../data/request-operands.js';
import type { Entrant } from './role.js';

type Compare = (a: CityRecord, b: CityRecord) => number;

const compareText = (a: string, b: string) => (a === b ? 0 : a < b ? -1 : 1);
const byRegion: Compare = (a, b) => compareText(a.adminCode, b.adminCode) || byPopulationThenId(a, b);
const northFirst: Compare = (a, b) => b.latitude - a.latitude || compareText(a.id, b.id);
const latestFirst: Compare = (a, b) => b.updated.getTime() - a.updated.getTime() || compareText(a.id, b.id);

/** Keeps the first `size` rows in order, without sorting the rest. */
function offer(best: CityRecord[], size: number, compare: Compare, row: CityRecord): void {
  if (best.length === size && compare(row, best[size - 1]) > 0) return;
  let place = Math.min(best.length, size - 1);
  for (; place > 0 && compare(row, best[place - 1]) < 0; place--) best[place] = best[place - 1];
  best[place] = row;
}

function add(totals: Map<string, number>, group: string, amount: number): void {
  totals.set(group, (totals.get(group) ?? 0) + amount);
}

/** Each request has a loop of its own, which the compiler can specialise. */
export function load(rows: CityRecord[]): Entrant<CityRecord> {
  const lowerNames = rows.map((row) => row.name.toLowerCase());
  const times = Float64Array.from(rows, (row) => row.updated.getTime());
  return {
    read: (row) => row,
    nameHolds: (text) => rows.filter((_, place) => lowerNames[place].includes(text)),
    largestWithPrefix(prefix) {
      const best: CityRecord[] = [];
      for (let place = 0; place < rows.length; place++) {
        if (lowerNames[place].startsWith(prefix)) offer(best, 10, byPopulationThenId, rows[place]);
      }
      return best;
    },
    countByCountry() {
      const counts = new Map<string, number>();
      for (const row of rows) add(counts, row.country, 1);
      return counts;
    },
    sumByCountry(least) {
      const sums = new Map<string, number>();
      for (const row of rows) if (row.population > least) add(sums, row.country, row.population);
      return sums;
    },
    listing({ low, high }) {
      const facets = [0, 1, 2].map(() => new Map<string, number>());
      const best: CityRecord[] = [];
      let total = 0;
      for (const row of rows) {
        if (row.population < low || row.population > high) continue;
        total++;
        add(facets[0], row.country, 1);
        add(facets[1], row.featureCode, 1);
        add(facets[2], row.adminCode, 1);
        offer(best, 20, latestFirst, row);
      }
      return { total, facets, rows: best };
    },
    byRegionThenSize(country) {
      const best: CityRecord[] = [];
      for (const row of rows) if (row.country === country) offer(best, 20, byRegion, row);
      return best;
    },
    mostNorthern(country) {
      const best: CityRecord[] = [];
      for (const row of rows) if (row.country === country) offer(best, 20, northFirst, row);
      return best;
    },
    updatedWithin({ country, from, to }) {
      const [start, end] = [from.getTime(), to.getTime()];
      return rows.filter((row, place) => times[place] >= start && times[place] < end && row.country === country);
    },
    resume:
      ({ country, last }) =>
      () => {
        const best: CityRecord[] = [];
        for (const row of rows) {
          if (row.country !== country || row === last || byPopulationThenId(row, last) < 0) continue;
          offer(best, 20, byPopulationThenId, row);
        }
        return best;
      },
    largestInRegion({ country, adminCode }) {
      const best: CityRecord[] = [];
      for (const row of rows) {
        if (row.country === country && row.adminCode === adminCode) offer(best, 20, byPopulationThenId, row);
      }
      return best;
    },
    unindexed: {
      filter: ({ longitude, tenant }: Unindexed) =>
        rows.filter((row) => row.longitude > longitude && row.tenant < tenant),
      loop({ longitude, tenant }: Unindexed) {
        const found = [];
        for (const row of rows) if (row.longitude > longitude && row.tenant < tenant) found.push(row);
        return found;
      },
    },
  };
}
