import { withThreeIndexes } from '../contestants/trl-cache-writes.js';
import { parseRecords, recordsJson, type CityRecord } from '../data/records.js';
import type { Measurement } from '../measure/measurement.js';
import type { Timer } from '../measure/timer.js';
import { Aggregators, Filters, type Cache } from '../product.js';
import type { Suite } from './suite.js';

type Cities = Cache<string, CityRecord>;
type Measure = (timer: Timer) => Promise<Measurement>;

/** Gives two texts in turn, which differ in every hundredth row. The first is the one that differs from the source. */
function alternating(source: string): () => string {
  const rows = JSON.parse(source) as CityRecord[];
  for (let place = 0; place < rows.length; place += 100) rows[place].population += 1000;
  const texts = [source, JSON.stringify(rows)];
  return () => texts.reverse()[0];
}

function contentOf(cache: Cities): unknown[] {
  const large = cache.count(Filters.greater('population', 2000));
  return [cache.size, large, cache.aggregate(null, Aggregators.sum('population'))];
}

/** `prepare` runs off the clock. */
function reloading<Input>(prepare: (json: string) => Input, reload: (input: Input) => Cities): Measure {
  const nextText = alternating(recordsJson());
  return (timer) =>
    timer.writes(
      () => [prepare(nextText())],
      reload,
      (_, [cache]) => contentOf(cache),
    );
}

function replacingAll(): Measure {
  const cache = withThreeIndexes(parseRecords(recordsJson()));
  return reloading(parseRecords, (rows) => {
    cache.replaceAll(rows.map((row) => [row.id, row]));
    return cache;
  });
}

export const reload: Suite<Measure> = {
  name: 'reload',
  section: 'writes',
  scales: [1],
  contestants: {
    'trl-cache': replacingAll,
    'parse-and-build': () => reloading(String, (json) => withThreeIndexes(parseRecords(json))),
    build: () => reloading(parseRecords, withThreeIndexes),
  },
  workloads: [
    {
      name: 'replace-all',
      title: '`replaceAll` of parsed rows, 1% changed',
      goals: [
        { against: ['parse-and-build'], target: { within: 0.35 } },
        { note: 'parsing aside', against: ['build'] },
      ],
      measure: (measure, timer) => measure(timer),
    },
  ],
};
