import { Cache, Filters, orderBy } from 'trl-cache';

export class Repo<T extends { id: string }> {
  private readonly cache = new Cache<string, T>();

  constructor() {
    this.cache.addIndex('id');
  }

  save(entity: T): void {
    this.cache.put(entity.id, entity);
  }

  find(id: string): T | undefined {
    return this.cache.values(Filters.equal('id', id))[0];
  }

  all(): T[] {
    return this.cache.values(null, orderBy('id'));
  }
}
