import { Cache, Filters, LimitFilter, orderBy } from '../product.js';
import type { UnindexedStore } from '../contestants/roles.js';
import { loadIndexed, loadUnindexed } from '../contestants/trl-cache.js';
import { seededRandom } from '../data/random.js';
import { indexedQueries, loaded, replaceRow, type Loaded } from './queries.js';
import { unindexedQuery } from './scan.js';
import type { Suite, Workload } from './suite.js';

type Row = Record<string, unknown>;
type Fixture = Loaded & { unindexed: UnindexedStore; neighbours: unknown[] };

const NEIGHBOURS = 24;
const ROWS = 2000;
const ROUNDS = 60;

/** Each turns a number into a value of its own kind, keeping the order. */
const KINDS: ((number: number) => unknown)[] = [
  (number) => number,
  (number) => number + 0.5,
  (number) => String(number).padStart(6, '0'),
  (number) => new Date(number),
  (number) => BigInt(number),
];

/** A cache with field names, kinds of keys and values, and options of its own, after many queries and writes. */
function busyNeighbour(number: number): Cache<unknown, Row> {
  const random = seededRandom(number);
  const [group, rank, text, tags] = ['group', 'rank', 'text', 'tags'].map((name) => name + number);
  const [asKey, asGroup, asRank] = [0, 1, 3].map((step) => KINDS[(number + step) % KINDS.length]);
  const cache = new Cache<unknown, Row>([{}, { freeze: false }, { ttl: 3_600_000 }, { maxEntries: ROWS }][number % 4]);
  const write = (id: number) =>
    cache.put(asKey(id), {
      [group]: random(50) === 0 ? null : asGroup(random(20)),
      [rank]: asRank(random(ROWS)),
      [text]: `item ${random(ROWS)}`,
      [tags]: [random(30), random(30)],
    });

  for (let id = 0; id < ROWS; id++) write(id);
  if (number % 3 > 0) {
    cache.addIndex(group);
    cache.addIndex(tags);
    cache.addIndex(rank, true);
    cache.addIndex(text, true);
  }
  for (let round = 0; round < ROUNDS; round++) {
    const low = random(ROWS);
    const equal = Filters.equal(group, asGroup(random(20)));
    const between = Filters.between(rank, asRank(low), asRank(low + 100));
    const like = Filters.like(text, `item ${random(100)}%`);
    const contains = Filters.contains(tags, random(30));
    const filters = [equal, between, like, contains, equal.and(between), like.or(contains), Filters.not(equal)];
    for (const filter of filters) cache.entrySet(filter);
    cache.count(Filters.in(group, [asGroup(1), asGroup(random(20))]));
    cache.entrySet(new LimitFilter(equal, 10), orderBy(rank, round % 2 === 0 ? 'asc' : 'desc'));
    cache.remove(asKey(random(ROWS)));
    for (let writes = 0; writes < 20; writes++) write(random(ROWS));
  }
  return cache;
}

function setUp(neighbourCount: number, scale: number): Fixture {
  const neighbours = Array.from({ length: neighbourCount }, (_, number) => busyNeighbour(number));
  const { store, rows } = loaded(loadIndexed, scale);
  return { store, rows, unindexed: loadUnindexed(rows), neighbours };
}

const unindexed: Workload<Fixture> = {
  ...unindexedQuery,
  measure: (fixture, timer) => unindexedQuery.measure(fixture.unindexed, timer),
};

/** Shows what is fast only while the engine has seen one shape of row and filter. */
export const crowded: Suite<Fixture> = {
  name: 'crowded',
  section: 'harder',
  scales: [1, 10],
  contestants: {
    'trl-cache': (scale) => setUp(NEIGHBOURS, scale),
    'lone-cache': (scale) => setUp(0, scale),
  },
  slow: ['trl-cache', 'lone-cache'],
  workloads: [...indexedQueries, unindexed, replaceRow].map(({ name, title, measure }) => ({
    name: `crowded-${name}`,
    title: `Beside ${NEIGHBOURS} other caches: ${title}`,
    measure,
  })),
};
