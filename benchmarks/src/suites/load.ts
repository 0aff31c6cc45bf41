import { everyDatabase } from '../contestants/databases.js';
import type { AnyCity, IndexedStore } from '../contestants/roles.js';
import { cities } from '../data/cities.js';
import { digestOf, quantile } from '../measure/measurement.js';
import { liveBytes } from '../measure/memory.js';
import { inAnyOrder } from './answers.js';
import type { Suite, Workload } from './suite.js';

interface Load {
  micros: number;
  bytesPerRow: number;
  rows: number;
  digest: string;
}

const MOST_LOADS = 5;
const ENOUGH_MICROS = 3e6;

/** Small queries that touch the indexes, so that nothing gains by putting its work off. */
function probe(store: IndexedStore): unknown[][] {
  const [threeConditions] =
    typeof store.threeConditions === 'function' ? [store.threeConditions] : Object.values(store.threeConditions);
  return [
    store.country('NZ'),
    store.populationBetween({ low: 50_000, high: 50_100 }),
    store.nameStartsWith('Spring'),
    threeConditions({ country: 'NZ', featureCode: 'PPLC', low: 300_000, high: 500_000 }),
  ];
}

function loadOnce(load: (rows: AnyCity[]) => IndexedStore, freshRows: () => AnyCity[]): Load {
  const rows = freshRows();
  const before = liveBytes();
  const start = performance.now();
  const store = load(rows);
  const answers = probe(store);
  const micros = (performance.now() - start) * 1000;
  const bytes = liveBytes() - before + (store.nativeIndexBytes?.() ?? 0);
  return {
    micros,
    bytesPerRow: bytes / rows.length,
    rows: rows.length,
    digest: digestOf(answers.map(inAnyOrder(store))),
  };
}

/** Loads on demand. The first is kept for its memory: later ones could be credited with an earlier one's garbage. */
export function loader(load: (rows: AnyCity[]) => IndexedStore, freshRows: () => AnyCity[]) {
  let first: Load | undefined;
  return { first: () => (first ??= loadOnce(load, freshRows)), again: () => loadOnce(load, freshRows) };
}

export const memoryForEachRow: Workload<ReturnType<typeof loader>> = {
  name: 'memory',
  title: 'Memory for each row, beyond the row itself',
  unit: 'bytes',
  without: ['array'],
  goals: [{ target: { limit: 220 } }],
  growthLimit: 1.2,
  measure: ({ first }) => ({ value: first().bytesPerRow, digest: first().digest }),
};

export const load: Suite<ReturnType<typeof loader>> = {
  name: 'load',
  section: 'peers',
  scales: [1, 10],
  contestants: everyDatabase((database, scale) => loader(database.loadIndexed, () => cities(scale))),
  slow: ['lokijs', 'sqlite', 'tanstack-db'],
  workloads: [
    {
      name: 'load',
      title: 'Load and build the four indexes',
      without: ['array'],
      goals: [{ target: { speedUp: 1 } }],
      measure({ first, again }) {
        const { micros, rows, digest } = first();
        const times = [micros];
        while (times.length < MOST_LOADS && times.reduce((a, b) => a + b) < ENOUGH_MICROS) times.push(again().micros);
        return { value: quantile(times, 0.5), rows, digest };
      },
    },
    memoryForEachRow,
  ],
};
