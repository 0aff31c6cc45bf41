import type { Entry } from '@trl/extractors';

/** Why an entry changed. */
export type ChangeCause = 'write' | 'expired' | 'evicted';

/**
 * @internal One entry's change. `before` is undefined for an insertion, and `after` for a removal. They are the same
 * when the entry is only being read again, because a Date or an instance in it may have been changed in place.
 */
export interface Change {
  readonly before: Entry | undefined;
  readonly after: Entry | undefined;
  readonly cause: ChangeCause;
}

/** @internal A change, and the slot in which it was made. */
export interface SlotChange extends Change {
  readonly slot: number;
}

/** @internal The key of the entry that changed. */
export function keyOf({ before, after }: Change): unknown {
  return (before ?? after)!.key;
}
