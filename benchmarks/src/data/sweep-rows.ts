import { pick, seededRandom } from './random.js';
import { records } from './records.js';

/** A city with a field of few values and one of mostly distinct values, for each kind of value. */
export type SweepRow = ReturnType<typeof sweepRows>[number];

/** One row in a hundred has null for the fields of few values. Tags and lines are made up. */
export function sweepRows(scale: number) {
  const random = seededRandom(15);
  const regions = new Intl.DisplayNames('en', { type: 'region' });
  const names = new Map<string, string>();
  const nameOf = (code: string) => names.get(code) ?? names.set(code, regions.of(code)!).get(code)!;
  const rows = records(scale);
  return rows.map(({ name, country, latitude, updated }, id) => {
    const known = random(100) > 0;
    return {
      id,
      country: known ? nameOf(country) : null,
      name,
      zone: known ? Math.round(latitude) | 0 : null,
      latitude,
      month: known ? new Date(Date.UTC(updated.getUTCFullYear(), updated.getUTCMonth())) : null,
      updated,
      tags: [random(10), 10 + random(10), 20 + random(10)].map((tag) => `tag${tag}`),
      aliases: [name, pick(rows, random).name],
      lines: Array.from({ length: random(4) }, () => ({ quantity: 1 + random(20), price: random(1_000_000) / 100 })),
    };
  });
}
