import { remember, type Condition } from '@trl/extractors';
import type { Store } from '../store/store.js';

/**
 * @internal Reads from elsewhere, and so must know which writes overtake it. It is told at the commit, before any
 * listener, and must only take note. Expiry and eviction are no writes.
 */
export interface WriteSubscriber {
  /** Whether it is told at once inside a transaction too. It then notes in the journal how to forget what it was told. */
  readonly isEager?: boolean;
  /** The key was written, updated or removed, even if it had no entry. */
  wrote(key: unknown): void;
  /** Whatever passes `filter` was updated or removed; with none, all was replaced. The keys that were there follow. */
  wroteMatching(filter: Condition | undefined): void;
}

/** @internal Announces what writes were aimed at, which is more than what they changed. */
export class Notices {
  readonly #store: Store;
  #subscribers: readonly WriteSubscriber[] = [];

  constructor(store: Store) {
    this.#store = store;
  }

  get areWanted(): boolean {
    return this.#subscribers.length > 0;
  }

  /** Returns a function that unsubscribes. */
  subscribe(subscriber: WriteSubscriber): () => void {
    this.#subscribers = [...this.#subscribers, subscriber];
    return () => void (this.#subscribers = this.#subscribers.filter((other) => other !== subscriber));
  }

  wrote(key: unknown): void {
    if (this.areWanted) this.#announce('wrote', remember(key));
  }

  wroteMatching(filter: Condition | undefined): void {
    if (this.areWanted) this.#announce('wroteMatching', filter);
  }

  /** Goes to those who have subscribed by now. A later one began to read after this write. */
  #announce(notice: 'wrote' | 'wroteMatching', subject: unknown): void {
    const { journal } = this.#store;
    for (const subscriber of this.#subscribers) {
      if (journal && !subscriber.isEager) journal.deferred.push(() => subscriber[notice](subject as never));
      else subscriber[notice](subject as never);
    }
  }
}
