import { KeyExtractor, UniversalExtractor, ValueMap, describeValue, isObject, isPlainObject } from '@trl/extractors';
import { impliedEqualities } from '@trl/filters';
import { encodeKey, type EncodedKey } from './codec.js';
import type { EntryTest, Settings } from './options.js';
import { partitionOf, type Layout } from './redis/layout.js';

/** With more tenants of one partition than this, sieving its keys would cost Redis more than sending them all. */
const MAX_SIEVED = 16;

/** Some partitions, each with its sieve: texts, one a line, of which every wanted key has one. Empty to want all. */
export type Shares = ReadonlyMap<number, string>;

/** Says which partitions have which keys. With affinity, a key's tenant is the member that chooses its partition. */
export class Placement {
  readonly #layout: Layout;

  constructor(layout: Layout) {
    this.#layout = layout;
  }

  /** Refuses a key that has no tenant, if it needs one. */
  partitionOf(key: EncodedKey): number {
    const { affinity, partitions } = this.#layout;
    if (affinity === undefined) return partitionOf(key.text, partitions);
    const tenant = memberOf(key.key, affinity);
    if (tenant != null) return partitionOf(encodeKey(tenant).text, partitions);
    throw new TypeError(
      `This cache has the affinity ${describeValue(affinity)}, so a key must be an object with that member, ` +
        `but got ${describeValue(key.key)}.`,
    );
  }

  /** Where the keys of `tenants` are, or all the keys. */
  sharesOf(tenants: readonly unknown[] | undefined): Shares {
    const { partitions } = this.#layout;
    if (tenants === undefined) return new Map(Array.from({ length: partitions }, (_, index) => [index, '']));
    const groups = new Map<number, EncodedKey[]>();
    for (const tenant of tenants.map(encodeKey)) {
      const index = partitionOf(tenant.text, partitions);
      if (!groups.get(index)?.push(tenant)) groups.set(index, [tenant]);
    }
    return new Map(Array.from(groups, ([index, group]) => [index, sieveFor(group)]));
  }

  /** Where the entries that match `filter` can be. */
  sharesFor(filter: EntryTest | undefined): Shares {
    const { affinity } = this.#layout;
    if (filter === undefined || affinity === undefined) return this.sharesOf(undefined);
    const [ofKey, ofMember] = [new KeyExtractor(), new KeyExtractor(new UniversalExtractor(affinity, null, true))];
    for (const { extractor, values } of impliedEqualities(filter)) {
      if (!extractor.equals(ofMember) && !extractor.equals(ofKey)) continue;
      try {
        return this.sharesOf(extractor.equals(ofKey) ? values.map((key) => memberOf(key, affinity)) : values);
      } catch {
        // A value that cannot be in a key, such as an instance, may still equal one that is.
      }
    }
    return this.sharesOf(undefined);
  }
}

/** What the local copy keeps: the entries that match the filter, of the tenants that are held. */
export function heldEntries({ affinity, hold, filter }: Settings): EntryTest | undefined {
  if (hold === undefined || affinity === undefined) return filter;
  const held = new ValueMap<true>();
  for (const tenant of hold) held.set(tenant, true);
  return {
    evaluateEntry: (entry) =>
      held.get(memberOf(entry.key, affinity)) === true && (filter?.evaluateEntry(entry) ?? true),
  };
}

function memberOf(key: unknown, name: string): unknown {
  return isObject(key) && isPlainObject(key) && Object.hasOwn(key, name) ? key[name] : undefined;
}

/** A string or a number is written the same inside a key as on its own. */
function sieveFor(tenants: readonly EncodedKey[]): string {
  if (tenants.length > MAX_SIEVED || tenants.some(({ key }) => isObject(key))) return '';
  return tenants.map(({ text }) => text.slice('root: '.length, -';'.length)).join('\n');
}
