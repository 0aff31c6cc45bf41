import { AGAIN, isStore, isWrite } from '../redis/operations.js';
import type { Answer } from '../redis/exchange.js';
import { takeBatch, type Request } from './requests.js';

/**
 * The requests that wait on one partition. They go from the queue to the batch, and once answered are held if they
 * need a local copy that has yet to catch up.
 */
export class Backlog {
  /** The number of the batch. */
  serial = 0;
  #queue: Request[] = [];
  #batch: Request[] = [];
  #held: Request[] = [];

  get hasQueue(): boolean {
    return this.#queue.length > 0;
  }

  get isEmpty(): boolean {
    return this.#queue.length + this.#batch.length + this.#held.length === 0;
  }

  add(request: Request): void {
    this.#queue.push(request);
  }

  /** What to send next. A batch that got no answer goes again under its serial, so Redis can tell if it has run it. */
  nextBatch(): readonly Request[] {
    if (!this.#batch.some(isPending)) {
      this.#batch = takeBatch(this.#queue);
      this.serial++;
    }
    return this.#batch;
  }

  /**
   * Reads that can go ahead of writes which Redis has put off. A write that a read of its key would pass fails with
   * `refusal` instead, so that the calls on one key keep their order.
   */
  readsAhead(refusal: Error): readonly Request[] {
    const waiting = [...this.#batch, ...this.#queue].filter(isPending);
    const reads = takeBatch(waiting.filter((request) => !writes(request)));
    const passing = new Set(reads);
    const keysReadLater = new Set<string | undefined>();
    for (const request of waiting.reverse()) {
      const { operations } = request;
      if (passing.has(request) && operations[0]?.[0] === 'get') keysReadLater.add(operations[0][1]);
      if (keysReadLater.size === 0 || !writes(request)) continue;
      if (operations.some(([op, key]) => op === 'clear' || keysReadLater.has(key))) request.reject(refusal);
    }
    return reads;
  }

  /** Hands out the results for `requests`, which `nextBatch` or `readsAhead` gave. */
  answer(requests: readonly Request[], { results, head }: Answer): void {
    const unanswered: Request[] = [];
    let next = 0;
    for (const request of requests) {
      request.results = results.slice(next, (next += request.operations.length));
      request.head = head;
      if (request.results[0] === AGAIN) unanswered.push(request);
      else if (request.needsLocal) this.#held.push(request);
      else request.resolve();
    }
    if (requests !== this.#batch) {
      this.#queue = this.#queue.filter(isPending);
      return;
    }
    this.#batch = [];
    this.#queue.unshift(...unanswered);
  }

  /** Resolves the held requests that the local copy has caught up with. */
  release(hasReached: (head: string) => boolean): void {
    for (const request of this.#held) if (hasReached(request.head)) request.resolve();
    this.#held = this.#held.filter(isPending);
  }

  rejectHeld(error: Error): void {
    for (const request of this.#held.splice(0)) request.reject(error);
  }

  /** Rejects the requests made by that tick, and says whether there were any, and any in the batch. */
  rejectLate(tick: number, makeError: () => Error): 'none' | 'waiting' | 'batch' {
    const isLate = (request: Request): boolean => isPending(request) && request.madeAt <= tick;
    const late = [...this.#held, ...this.#batch, ...this.#queue].filter(isLate);
    if (late.length === 0) return 'none';
    const isBatchLate = this.#batch.some(isLate);
    const error = makeError();
    for (const request of late) request.reject(error);
    this.#held = this.#held.filter(isPending);
    this.#queue = this.#queue.filter(isPending);
    return isBatchLate ? 'batch' : 'waiting';
  }

  /**
   * Rejects the writes of the batch, and says whether there were any. A Redis that is full refuses values but can still
   * be read and emptied, so if some store a value, the rest get another turn.
   */
  rejectWrites(error: Error): boolean {
    const all = this.#batch.filter((request) => isPending(request) && writes(request));
    const stores = all.filter(({ operations }) => isStore(operations[0]));
    for (const request of stores.length > 0 ? stores : all) request.reject(error);
    return all.length > 0;
  }

  /** Says whether there were any. */
  rejectAll(error: Error): boolean {
    const waiting = [...this.#held.splice(0), ...this.#batch.splice(0), ...this.#queue.splice(0)].filter(isPending);
    for (const request of waiting) request.reject(error);
    return waiting.length > 0;
  }
}

function isPending(request: Request): boolean {
  return !request.isSettled;
}

function writes(request: Request): boolean {
  return request.operations.some(isWrite);
}
