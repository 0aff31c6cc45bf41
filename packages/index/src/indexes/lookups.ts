import { isCollection, valuesEqual } from '@trl/extractors';
import { NO_SLOTS, sizeOf, toList, union, type Slots } from '../slots/slots.js';
import type { Stretch } from '../slots/stretch.js';
import type { ValueRange } from '../value-range.js';
import type { SlotIndex } from './slot-index.js';

/** The slots whose value equals `value` as a whole. */
export function slotsEqualTo(index: SlotIndex, value: unknown): Slots {
  const regular = index.slotsOf(value);
  if (index.irregular.slots.size === 0) return regular;
  const suspects = isCollection(value) ? collectionsLike(index, value) : index.irregular.lookalikesOf(value);
  return union([regular, slotsWhere(index, suspects, (held) => valuesEqual(held, value))]);
}

/** The slots whose value is a collection that holds `element`. The index must not be one of tuples. */
export function slotsHolding(index: SlotIndex, element: unknown): Slots {
  const certain = index.irregular.holdersOf(element);
  if (!index.irregular.hasHashes) return certain;
  return union([certain, slotsWhere(index, index.irregular.lookalikesOf(element), (held) => holds(held, element))]);
}

/** The slots of an ordered index whose value is in `range`, leaving out the irregular ones. */
export function slotsWithin({ sorted, bands, table }: SlotIndex, range: ValueRange): Stretch {
  const stretch = sorted!.within(range);
  if (sorted!.size === table.size) stretch.quickBitset = () => bands!.bitsetOf(range, table.live);
  return stretch;
}

/** Those of `slots` whose value passes. */
export function slotsWhere(index: SlotIndex, slots: Slots, passes: (value: unknown) => boolean): Slots {
  return sizeOf(slots) === 0 ? NO_SLOTS : toList(slots).filter((slot) => passes(index.valueAt(slot)));
}

/** Whether `value` is an array or Set with an element that equals `element`. */
export function holds(value: unknown, element: unknown): boolean {
  if (!isCollection(value)) return false;
  if (typeof element === 'string')
    return Array.isArray(value) ? value.includes(element) : (value as Set<unknown>).has(element);
  for (const member of value) if (valuesEqual(member, element)) return true;
  return false;
}

/** An equal collection holds every element of this one, so the rarest element gives the fewest suspects. */
function collectionsLike(index: SlotIndex, collection: Iterable<unknown>): Slots {
  let fewest: Slots = index.irregular.slots;
  for (const element of collection) {
    const holders = slotsHolding(index, element);
    if (sizeOf(holders) < sizeOf(fewest)) fewest = holders;
  }
  return fewest;
}
