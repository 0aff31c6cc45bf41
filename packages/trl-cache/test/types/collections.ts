// Paths inside arrays and Sets, tuples of paths, and the types of aggregates.
import { Aggregators, Cache, Extractors, Filters, type Filter } from 'trl-cache';

interface Line {
  sku: string;
  qty: number;
  parts: { code: string }[];
}
interface Order {
  tenant: string;
  total: number;
  tags: string[];
  lines: Line[] | null;
  notes: ReadonlySet<{ text: string }>;
  extra: unknown;
  getAge(): number;
  isPaid(): boolean;
}

const orders = new Cache<number, Order>();
const { some, every, equal, greater, contains } = Filters;
const { each } = Extractors;
const isLarge = Filters.predicate((line: Line) => line.qty > 1);

orders.count(some('lines', equal('sku', 'a').and(greater('qty', 1))));
orders.count(every('lines', some('parts', Filters.startsWith('code', 'x'))));
orders.count(some('notes', Filters.search('text', 'x')));
orders.count(some('tags', equal(Extractors.identity(), 'x')));
orders.count(some('extra', equal('anything', 1)));
orders.count(some('lines', isLarge));
orders.count(some((order) => order.lines, equal('sku', 'a')));
export const withLine = (filter: Filter<Line>): Filter<Order> => some('lines', filter);
// @ts-expect-error a misspelt collection
orders.count(some('line', equal('sku', 'a')));
// @ts-expect-error a misspelt path of the element
orders.count(some('lines', equal('skuu', 'a')));
// @ts-expect-error a path of the value, not of the element
orders.count(every('lines', equal('tenant', 'a')));
// @ts-expect-error an operand of the wrong type
orders.count(every('lines', greater('qty', '1')));
// @ts-expect-error in a Set
orders.count(some('notes', equal('txet', 'x')));
// @ts-expect-error two levels down
orders.count(some('lines', some('parts', equal('cdoe', 'x'))));
// @ts-expect-error not a collection
orders.count(some('tenant', Filters.always()));
// @ts-expect-error a function of another type
orders.count(some('tags', isLarge));

orders.addIndex(each('lines', 'sku'));
orders.addIndex(
  each('lines', (line: Line) => line.qty),
  true,
);
orders.addIndex(each('lines', each('parts', 'code')));
orders.addIndex(each((order: Order) => order.lines, 'sku'));
orders.count(contains(each('lines', 'sku'), 'a'));
orders.count(equal(each('lines', 'qty'), [1, 2]));
orders.count(some(each('lines', 'qty'), greater(Extractors.identity(), 1)));
// @ts-expect-error a misspelt collection
orders.addIndex(each('line', 'sku'));
// @ts-expect-error a misspelt path of the element
orders.addIndex(each('lines', 'skuu'));
// @ts-expect-error in a filter
orders.count(contains(each('lines', 'skuu'), 'a'));
// @ts-expect-error an operand of the wrong type
orders.count(contains(each('lines', 'qty'), 'a'));

orders.addIndex(['tenant', 'total', Extractors.key(), (order) => order.total], { ordered: true });
orders.addIndex(['tenant', 'total'] as string[]);
// @ts-expect-error one of the paths is misspelt
orders.addIndex(['tenant', 'totla']);
// @ts-expect-error beside an extractor
orders.addIndex([Extractors.key(), 'totla']);

orders.count(Filters.between('getAge', 20, 40).and(equal('isPaid', true)));
// @ts-expect-error an accessor has a type too
orders.count(greater('getAge', '20'));

type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false;
declare function typeOf<Actual>(value: Actual): { is<Expected>(proof: Same<Actual, Expected>): void };
const { max, distinct, groupBy, count } = Aggregators;

typeOf(orders.aggregate(null, max('lines.0.qty'))).is<number | null>(true);
typeOf(orders.aggregate(null, max('tags.length'))).is<number | null>(true);
typeOf(
  orders.aggregate(
    null,
    max((order) => order.tenant),
  ),
).is<string | null>(true);
typeOf(orders.aggregate(null, max('age'))).is<number | null>(true);
typeOf(orders.aggregate(null, max('getAge'))).is<number | null>(true);
typeOf(orders.aggregate(null, distinct('isPaid()'))).is<boolean[]>(true);
typeOf(orders.aggregate(null, distinct(each('lines', 'sku')))).is<string[][]>(true);

const { combine, groupByEach, average, top } = Aggregators;
const facets = orders.aggregate(
  null,
  combine({ n: count(), tags: groupByEach('tags', average('total')), inner: combine({ best: top(1, 'total') }) }),
);
typeOf(facets.n).is<number>(true);
typeOf(facets.tags).is<Map<string | null, number | null>>(true);
typeOf(facets.inner.best[0].value).is<Order>(true);
typeOf(orders.aggregate(null, groupByEach(each('lines', 'qty'), count()))).is<Map<number | null, number>>(true);
typeOf(new Cache().aggregate(null, average('n'))).is<number | null>(true);
// @ts-expect-error a misspelt path in one part
orders.aggregate(null, combine({ n: count(), most: max('totla') }));
// @ts-expect-error not a collection
orders.aggregate(null, groupByEach('tenant', count()));

const shapes = new Cache<number, { kind: 'circle'; radius: number } | { kind: 'label'; font: { name: string } }>();
typeOf(shapes.aggregate(null, groupBy('radius', count()))).is<Map<number | null, number>>(true);
typeOf(shapes.aggregate(null, groupBy('font.name', max('kind')))).is<Map<string | null, 'circle' | 'label' | null>>(
  true,
);

// A project that emits declarations must be able to name whatever is inferred.
export const inferred = [
  some('lines', equal('sku', 'a')).and(contains(each('lines', 'sku'), 'a')),
  each('lines', each('parts', 'code')),
  groupBy(each('lines', 'sku'), count()),
  combine({ tags: groupByEach('tags', average('total')) }),
] as const;
