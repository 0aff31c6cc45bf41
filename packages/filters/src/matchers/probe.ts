import { Codes, Column, Doubles, NO_VALUE, sifted, sizeOf, type Sieve, type SlotIndex, type Slots } from '@trl/index';

/** A value passes just if it is `===` to `same`; or a number, or else a Date's time, just if it lies from `min` to `max`. */
export type Shortcut =
  { readonly same: string | boolean } | { readonly min: number; readonly max: number; readonly areDates: boolean };

/** A test of one value. */
export interface ValueTest {
  /** What a loop may test in place of a call to `passes`. */
  readonly shortcut?: Shortcut;
  /** Never throws. */
  passes(value: unknown): boolean;
}

/** Those of `slots` whose value in the index's column passes. `tick` is called before each test that may be slow. */
export function probe({ column }: SlotIndex, test: ValueTest, slots: Slots, tick?: () => void): Slots {
  const form = column instanceof Column ? column.form : undefined;
  const passes = (value: unknown): boolean => value !== NO_VALUE && (tick?.(), test.passes(value));
  const { shortcut } = test;
  if (form instanceof Doubles && shortcut && 'min' in shortcut && shortcut.areDates === form.areDates) {
    return sifted(slots, byBounds(form.doubles, shortcut.min, shortcut.max));
  }
  if (form instanceof Codes && 2 * form.dictionary.length < sizeOf(slots)) {
    return sifted(slots, byCode(form.codes, form.dictionary.map(passes).map(Number)));
  }
  return sifted(slots, (span, from, to, kept, count) => {
    for (let i = from; i < to; i++) if (passes(column.valueAt(span[i]))) kept[count++] = span[i];
    return count;
  });
}

// Storing every slot and counting only those that pass leaves no branch to mispredict.

function byBounds(doubles: Float64Array, least: number, most: number): Sieve {
  return (span, from, to, kept, count) => {
    const cells = doubles;
    const min = +least;
    const max = +most;
    for (let i = from; i < to; i++) {
      const slot = span[i];
      kept[count] = slot;
      count += +(cells[slot] >= min) & +(cells[slot] <= max);
    }
    return count;
  };
}

function byCode(codes: Uint16Array, verdicts: readonly number[]): Sieve {
  return (span, from, to, kept, count) => {
    for (let i = from; i < to; i++) {
      const slot = span[i];
      kept[count] = slot;
      count += verdicts[codes[slot]];
    }
    return count;
  };
}
