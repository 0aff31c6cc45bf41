/** V8 gives an array of over 16,384 elements pages of its own, which takes far longer than marking slots in a bitset. */
export const LONGEST_LIST = 15_000;

/** A longer buffer is not kept, so that one large query leaves no memory behind. */
const LONGEST_KEPT = 1 << 16;

/** Undefined while it is lent, since a user's function may run a query of its own meanwhile. */
let spare: number[] | undefined;

/**
 * The slots that `fill` writes to the start of a buffer, and returns the count of. Growing a fresh array for them would
 * allocate three times as much, which takes longer than finding them.
 */
export function collectSlots(fill: (buffer: number[]) => number): number[] {
  const buffer = spare ?? [];
  spare = undefined;
  const slots = buffer.slice(0, fill(buffer));
  if (buffer.length <= LONGEST_KEPT) spare = buffer;
  return slots;
}
