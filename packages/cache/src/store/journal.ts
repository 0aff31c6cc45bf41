import type { SlotChange } from './change.js';

/** @internal A point to which a journal can be wound back. */
export interface Savepoint {
  readonly steps: number;
  readonly changes: number;
  readonly deferred: number;
}

/** @internal What an open transaction has done, and how to undo it. */
export class Journal {
  /** Whether listeners are to hear of the net change of each key, and not of each write. */
  readonly isNetted: boolean;
  readonly changes: SlotChange[] = [];
  /** What is to be done at the commit. */
  readonly deferred: (() => void)[] = [];
  readonly #steps: (() => void)[] = [];

  constructor(isNetted: boolean) {
    this.isNetted = isNetted;
  }

  get savepoint(): Savepoint {
    return { steps: this.#steps.length, changes: this.changes.length, deferred: this.deferred.length };
  }

  /** Notes how to undo a step. `undo` will find everything as that step left it. */
  note(undo: () => void): void {
    this.#steps.push(undo);
  }

  /** Has the steps since `savepoint` undone as one, inside `around`. */
  group({ steps }: Savepoint, around: (undo: () => void) => void): void {
    const grouped = this.#steps.splice(steps);
    this.note(() => around(() => undoAll(grouped)));
  }

  /** Undoes all that came after `savepoint`. What the undoing itself notes is dropped. */
  windBack({ steps, changes, deferred }: Savepoint): void {
    undoAll(this.#steps.splice(steps));
    this.#steps.length = steps;
    this.changes.length = changes;
    this.deferred.length = deferred;
  }
}

function undoAll(steps: readonly (() => void)[]): void {
  for (let i = steps.length - 1; i >= 0; i--) steps[i]();
}
