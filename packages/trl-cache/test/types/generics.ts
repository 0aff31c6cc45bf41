// Code in which the value type, or the path, is a type parameter.
import { Aggregators, Cache, Filters, LimitFilter, orderBy } from 'trl-cache';
import type { BaseFilter, CheckedPath, Filter, FilterLike, Offers, OrderLike, Path } from 'trl-cache';

export class Repo<T extends { id: string; meta: { at: Date }; lines: { qty: number }[] }> {
  readonly cache = new Cache<string, T>();

  constructor() {
    this.cache.addIndex('id');
    this.cache.addIndex(['id', 'meta.at'], true);
    // @ts-expect-error not a path of the constraint
    this.cache.addIndex('idd');
  }

  find(id: string, own: T['id'], more: Filter<T>): T[] {
    this.cache.values(Filters.equal('id', own).and(more), 'id');
    this.cache.page(Filters.less('meta.at', new Date()), { size: 1, order: orderBy('meta.at').thenBy('id') });
    this.cache.count(Filters.some('lines', Filters.greater('qty', 1)));
    // @ts-expect-error not a path of the constraint
    this.cache.values(Filters.equal('idd', id));
    // @ts-expect-error an operand of the wrong type
    this.cache.values(Filters.equal('id', 1));
    return this.cache.values(Filters.equal('id', id), orderBy('id'));
  }

  findBy<K extends keyof T & string>(field: K, value: T[K]): T[] {
    this.cache.addIndex(field);
    this.cache.addIndex(['id', field], { ordered: true });
    // @ts-expect-error not a path of the constraint
    this.cache.addIndex(['idd', field]);
    return this.cache.values(Filters.equal(field, value), orderBy(field));
  }

  indexBy(fields: (keyof T & string)[]): void {
    this.cache.addIndex(fields);
  }

  latest(): Date | null {
    return this.cache.aggregate(null, Aggregators.max('meta.at'));
  }

  meanQuantity(): number | null {
    return this.cache.aggregate(null, Aggregators.average('lines.0.qty'));
  }

  countByLine(): Map<{ qty: number } | null, number> {
    return this.cache.aggregate(null, Aggregators.groupByEach('lines', Aggregators.count()));
  }

  countById(): Map<string | null, number> {
    return this.cache.aggregate(null, Aggregators.groupBy('id', Aggregators.count()));
  }
}

export function anyPath<V>(cache: Cache<number, V>, path: Path<V>, filter: Filter<V>, order: OrderLike<V>) {
  cache.addIndex(path);
  cache.values(Filters.equal(path, 1), orderBy(path));
  cache.values(Filters.all(filter, Filters.not(filter)), path);
  cache.values(new LimitFilter(filter.or(filter), 2), order);
  cache.aggregate(filter, Aggregators.max(path));
  const means: (number | null)[] = [
    cache.aggregate(null, Aggregators.average(path)),
    cache.aggregate(null, Aggregators.average('n' as string)),
    cache.aggregate(
      null,
      Aggregators.average(() => 1),
    ),
  ];
  return means;
}

export function onePath<V, P extends Path<V>, Q extends string>(cache: Cache<number, V>, p: P, q: CheckedPath<V, Q>) {
  cache.values(Filters.isNull(p), q);
}

interface Pet {
  name: string;
  tricks: { name: string }[];
  parent?: Pet;
}
interface Dog extends Pet {
  breed: string;
}

export const suitsMore = (filter: Filter<Pet>): FilterLike<Dog> => filter;
// @ts-expect-error a pet need not have a breed
export const suitsLess = (filter: Filter<Dog>): FilterLike<Pet> => filter;
export const needing = <N extends Offers<Pet>>(pets: Cache<number, Pet>, filter: BaseFilter<Pet, N>) =>
  pets.count(filter);

// A project that emits declarations must be able to name whatever is inferred.
export const narrowed = (filter: Filter<Pet>) => filter.and(Filters.equal('name', 'Rex'));
export const narrowedAny = <V>(filter: Filter<V>) => filter.and(Filters.isNull('name'));
