import { sweepRows, type SweepRow } from '../data/sweep-rows.js';
import { quantileOf } from '../measure/measurement.js';
import { collectGarbage } from '../measure/memory.js';
import { Cache, Extractors } from '../product.js';
import { collections, comparisons, lines, texts, type Kinds, type Sample } from './sweep-filters.js';
import type { Suite, Workload } from './suite.js';

type Rows = Cache<number, SweepRow>;
type Indexable = string | ReturnType<typeof Extractors.each>;
type Value = string | number | Date;

interface Field {
  path: string;
  holds: string;
  kinds: Kinds<never>;
  values: (row: SweepRow) => Value | Value[] | null;
  indexed?: () => Indexable;
}

/** Gives the cache, and three samples of the field, with the field indexed in the contestant's way. */
type Fixture = (field: Field) => { cache: Rows; samples: Sample<never>[] };

const UNINDEXED = 'no-index';
/** How much slower an index may measure before it counts: two processes that do the same work differ by this much. */
const NOISE = 1.25;

const stringKinds = { ...comparisons, ...texts };
const ofLines = (path: 'quantity' | 'price', holds: string): Field => ({
  path,
  holds,
  kinds: lines,
  values: (row) => row.lines.map((line) => line[path]),
  indexed: () => Extractors.each('lines' as string, path as string),
});

const FIELDS: Field[] = [
  { path: 'country', holds: 'few strings', kinds: stringKinds, values: (row) => row.country },
  { path: 'name', holds: 'distinct strings', kinds: stringKinds, values: (row) => row.name },
  { path: 'zone', holds: 'few numbers', kinds: comparisons, values: (row) => row.zone },
  { path: 'latitude', holds: 'distinct numbers', kinds: comparisons, values: (row) => row.latitude },
  { path: 'month', holds: 'few Dates', kinds: comparisons, values: (row) => row.month },
  { path: 'updated', holds: 'distinct Dates', kinds: comparisons, values: (row) => row.updated },
  { path: 'tags', holds: 'arrays of few strings', kinds: collections, values: (row) => row.tags },
  { path: 'aliases', holds: 'arrays of distinct strings', kinds: collections, values: (row) => row.aliases },
  ofLines('quantity', 'lines with few numbers'),
  ofLines('price', 'lines with distinct numbers'),
];

function samplesOf(rows: SweepRow[], field: Field): Sample<never>[] {
  const sorted = rows
    .flatMap((row, place) => (place % 10 === 0 ? (field.values(row) ?? []) : []))
    .sort((a, b) => (a < b ? -1 : a > b ? 1 : 0)) as never[];
  return [-0.04, 0, 0.04].map((shift) => ({
    lowest: quantileOf(sorted, 0.01 + shift / 10),
    low: quantileOf(sorted, 0.25 + shift),
    middle: quantileOf(sorted, 0.5 + shift),
    high: quantileOf(sorted, 0.75 + shift),
    highest: quantileOf(sorted, 0.99 + shift / 10),
  }));
}

/** Indexes a field when it is first asked for, so that one row of the sweep is quick to run. */
function indexing(addIndex: (cache: Rows, extractor: Indexable) => void): (scale: number) => Fixture {
  return (scale) => {
    const rows = sweepRows(scale);
    const cache: Rows = new Cache();
    cache.putAll(rows.map((row) => [row.id, row]));
    const samples = new Map<Field, Sample<never>[]>();
    return (field) => {
      if (!samples.has(field)) {
        samples.set(field, samplesOf(rows, field));
        addIndex(cache, field.indexed?.() ?? field.path);
        collectGarbage();
      }
      return { cache, samples: samples.get(field)! };
    };
  };
}

/** Stands for a set of keys, in any order. Results are too many and too large to sort. */
function checksum(entries: readonly { key: number }[]): number {
  return entries.reduce((sum, { key }) => (sum + Math.imul(key ^ (key >>> 7), 0x9e3779b1 ^ (key << 9))) | 0, 0);
}

function workloadsOf(field: Field): Workload<Fixture>[] {
  const without = field.kinds === stringKinds ? [] : ['text-index'];
  const indexes = ['unordered-index', 'ordered-index', 'text-index'].filter((name) => !without.includes(name));
  return Object.entries(field.kinds).map(([kind, build]) => ({
    name: `sweep-${field.path}-${kind}`,
    title: `\`${kind}\` on ${field.holds}`,
    without,
    goals: indexes.map((subject) => ({ subject, against: [UNINDEXED], target: { within: NOISE } })),
    async measure(fixture, timer) {
      const { cache, samples } = fixture(field);
      let found = 0;
      const measurement = await timer.reads(
        samples,
        (sample) => cache.entrySet(build(field.path, sample)),
        (entries) => {
          found += entries.length;
          return [[entries.length, checksum(entries)]];
        },
      );
      return { ...measurement, rows: found / samples.length };
    },
  }));
}

const contestants = {
  [UNINDEXED]: indexing(() => {}),
  'unordered-index': indexing((cache, extractor) => cache.addIndex(extractor)),
  'ordered-index': indexing((cache, extractor) => cache.addIndex(extractor, true)),
  'text-index': indexing((cache, extractor) => cache.addIndex(extractor, { text: true })),
};

/** Shows that no index makes a query slower. */
export const sweep: Suite<Fixture> = {
  name: 'sweep',
  section: 'sweep',
  scales: [1],
  timeShare: 1 / 3,
  contestants,
  own: Object.keys(contestants),
  workloads: FIELDS.flatMap(workloadsOf),
};
