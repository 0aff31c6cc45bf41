import { ValueMap, isObject, type Entry } from '@trl/extractors';
import { keyOf, type Change, type ChangeCause } from '../store/change.js';

interface Net {
  readonly before: Entry | undefined;
  after: Entry | undefined;
  cause: ChangeCause;
  /** Whether one object was put over itself, as is done after changing it in place. */
  isPutAgain: boolean;
}

/** Sums changes up into one for each key. */
export class NetChanges {
  readonly #byKey = new ValueMap<Net>();
  readonly #inOrder: Net[] = [];

  add(change: Change): void {
    const { before, after, cause } = change;
    if (before === after) return;
    let net = this.#byKey.get(keyOf(change));
    if (!net) {
      this.#byKey.set(keyOf(change), (net = { before, after, cause, isPutAgain: false }));
      this.#inOrder.push(net);
    }
    net.after = after;
    net.cause = cause;
    net.isPutAgain ||= isObject(after?.value) && before?.value === after.value;
  }

  /** The net change of `key`, if it has one. */
  of(key: unknown): Change | undefined {
    const net = this.#byKey.get(key);
    return net && isChange(net) ? net : undefined;
  }

  /** In the order in which their keys first changed. */
  toArray(): Change[] {
    return this.#inOrder.filter(isChange);
  }
}

function isChange({ before, after, isPutAgain }: Net): boolean {
  if (!before || !after) return before !== after;
  return !Object.is(before.value, after.value) || isPutAgain || !Object.isFrozen(after.value);
}
