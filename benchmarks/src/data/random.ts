/** Gives an integer from 0 up to, but not including, `limit`. */
export type Random = (limit: number) => number;

/** A seeded linear congruential generator, so that every process sees the same data. */
export function seededRandom(seed: number): Random {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    // `| 0` keeps the result a small integer: a boxed number would change the shape of the rows it is stored in.
    return (((state >>> 0) / 2 ** 32) * limit) | 0;
  };
}

/** One of `items`. */
export function pick<T>(items: readonly T[], random: Random): T {
  return items[random(items.length)];
}

/** Shuffles `items` in place and returns them. */
export function shuffle<T>(items: T[], random: Random): T[] {
  for (let last = items.length - 1; last > 0; last--) {
    const other = random(last + 1);
    [items[last], items[other]] = [items[other], items[last]];
  }
  return items;
}
