// Paths and operands, checked against the value type.
import { Aggregators, AllFilter, BetweenFilter, Cache, Extractors, Filters, LimitFilter } from 'trl-cache';
import { PriorityFilter, UniversalExtractor, orderBy, type Filter, type IndexAwareFilter } from 'trl-cache';

interface Person {
  name: string;
  age: number;
  role: 'admin' | 'guest';
  tags: string[];
  born?: Date;
  address: { city: string } | null;
  boss?: Person;
  reports: Person[];
  getScore(): number;
}

const people = new Cache<number, Person>();
const adult = Filters.greaterEqual('age', 18);
const misspelt = Filters.equal('nmae', 'Ada');

people.entrySet(adult.and(Filters.equal('address.city', 'Oslo')).or(Filters.contains('tags', 'new')));
people.entrySet(Filters.all(adult, Filters.not(Filters.isNull('born')), Filters.less('born', new Date())));
people.entrySet(Filters.any([Filters.in('role', ['admin', null]), Filters.like('boss.boss.boss.name', 'A%')]));
people.entrySet(new AllFilter([new BetweenFilter('score', 1, 2n), Filters.equal('getScore()', 1)]));
people.entrySet(new PriorityFilter(new LimitFilter(adult, 5)), orderBy('age', 'desc').thenBy('name'));
people.entrySet(Filters.equal('anything' as string, 1), 'anything' as string);
people.entrySet(Filters.equal(Extractors.key(), 1).and(Filters.equal(new UniversalExtractor('age'), 1)));
people.entrySet(
  Filters.predicate((person) => person.age > 1),
  (a, b) => a.age - b.age,
);
people.entrySet(
  Filters.equal((person) => person.name.length, 3),
  orderBy((person) => person.age),
);
people.addIndex('address.city');
people.addIndex((person) => person.age, true);
people.update(1, (draft) => draft.tags.push('x'));
new Cache().entrySet(misspelt, 'anything');
new Cache<string, Record<string, number>>().entrySet(Filters.greater('anything', 1));

// @ts-expect-error a misspelt path
people.entrySet(Filters.equal('nmae', 'Ada'));
// @ts-expect-error from a constant
people.entrySet(misspelt);
// @ts-expect-error behind and
people.entrySet(adult.and(misspelt));
// @ts-expect-error deep inside
people.count(Filters.not(Filters.any(adult, misspelt)).asLimitFilter(5));
// @ts-expect-error a misspelt nested path
people.entrySet(Filters.isNull('address.town'));
// @ts-expect-error an operand of the wrong type
people.entrySet(Filters.greater('age', '18'));
// @ts-expect-error an operand outside the union
people.entrySet(Filters.in('role', ['root']));
// @ts-expect-error an element of the wrong type
people.entrySet(Filters.contains('tags', 1));
// @ts-expect-error a pattern on a number
people.entrySet(Filters.like('age', '1%'));
// @ts-expect-error in an order
people.entrySet(adult, orderBy('age').thenBy('nmae'));
// @ts-expect-error as an order
people.entrySet(adult, 'nmae');
// @ts-expect-error in an index
people.addIndex('nmae');
// @ts-expect-error in an aggregator
people.aggregate(adult, Aggregators.sum('name'));
// @ts-expect-error in a listener's filter
people.addListener(() => {}, { filter: misspelt });

// @ts-expect-error in a declared filter
export const declared: Filter<Person> = misspelt;

export let builtUp: Filter<Person> = Filters.always();
builtUp = builtUp.and(adult);

export const own: IndexAwareFilter<Person> = {
  evaluateEntry: ({ value }) => value.age > 1,
  calculateEffectiveness: () => -1,
  applyIndex: () => adult,
};
export const builtIn: IndexAwareFilter<Person> = adult;
people.entrySet(adult.and(own));

export const names: string[] = people.values(adult).map((person) => person.name);
export const oldest: number | null = people.aggregate(adult, Aggregators.max('age'));
export const byRole: Map<Person['role'] | null, number> = people.aggregate(
  null,
  Aggregators.groupBy('role', Aggregators.count()),
);
export const eldest: Person = people.aggregate(null, Aggregators.top(1, 'age'))[0].value;

type Json = string | number | null | Json[] | { [name: string]: Json };
new Cache<string, Json>().entrySet(Filters.equal('a.b.c', 1));

// A project that emits declarations must be able to name whatever is inferred.
export const inferred = [
  misspelt.and(Filters.all(adult)).asLimitFilter(1),
  orderBy('age'),
  Aggregators.groupBy('role', Aggregators.top(1, 'age')),
  Filters.like('name', 'A%').plan,
  people.view(),
  people.page(null, { size: 1 }),
  people.explain(),
  people.indexes,
] as const;
export const generic = <V, P extends string>(cache: Cache<number, V>, path: P) =>
  [cache.aggregate(null, Aggregators.count()), Aggregators.max(path), Filters.any([Filters.equal(path, 1)])] as const;

// An extractor object of no stated type suits any cache, also by way of a constant.
const extracted = Extractors.extract('age');
const [byExtractor, onExtractor] = [orderBy(extracted), Filters.equal(extracted, 1)];
people.entrySet(onExtractor.and(Filters.equal<Person>(extracted, 1)), byExtractor);
export const ages = people.aggregate(null, Aggregators.distinct(new UniversalExtractor('age'))) as number[];
export const mean: number | null = people.aggregate(null, Aggregators.average(new UniversalExtractor('age')));
