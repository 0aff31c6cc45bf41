import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal, timedOut } from '../errors.js';
import { isWrite, type Answer, type Exchange, type Operation, type Result } from '../redis/exchange.js';
import { Follower } from './follower.js';
import type { Line } from './line.js';
import type { LocalCopy } from './local-copy.js';
import { Request, operationsOf, takeBatch } from './requests.js';

/** How often an idle partition is asked for news, which also drops its expired entries. */
const POLL_MS = 1000;
/** How long a poll may go unanswered before the copy counts as stale, unless the timeout is shorter. */
const GRACE_MS = 2000;
const FIRST_RETRY_MS = 10;
const LAST_RETRY_MS = 200;
const MAX_LOAD_ATTEMPTS = 10;

/** What the partitions of one cache share. */
export interface PartitionContext {
  readonly exchange: Exchange;
  readonly local: LocalCopy;
  readonly line: Line;
  readonly timeout: number;
  /** How many calls of `tick` make up the timeout. */
  readonly timeoutTicks: number;
  /** Gets a refusal that no caller is waiting to hear of. */
  refused(error: Refusal): void;
}

/**
 * One partition's conversation with Redis. Only one exchange is under way at a time, and what is asked meanwhile goes
 * into the next. So requests keep their order through retries and redirects, and answers never race each other.
 */
export class Partition {
  readonly #index: number;
  readonly #context: PartitionContext;
  readonly #follower: Follower;
  /** Requests go from the queue to the batch, and then are held if they need a local copy that is still loading. */
  #queue: Request[] = [];
  #batch: Request[] = [];
  #held: Request[] = [];
  #serial = 0;
  /** Its place in the line, from the first attempt until the answer. */
  #ticket: number | undefined = undefined;
  #withdrawal = new AbortController();
  #isRunning = false;
  #isWanted = false;
  #isStopped = false;
  #isInDoubt = false;
  #failure: unknown = undefined;
  #tick = 0;
  #movedAtTick = 0;
  #answeredAt = 0;

  constructor(index: number, context: PartitionContext) {
    this.#index = index;
    this.#context = context;
    this.#follower = new Follower(index, context.local);
  }

  get isStale(): boolean {
    if (this.#isInDoubt || this.#follower.isLoading) return true;
    return performance.now() - this.#answeredAt > POLL_MS + Math.min(this.#context.timeout, GRACE_MS);
  }

  /** Runs `operations` in Redis, together. With `needsLocal`, also waits until the local copy is as new as they are. */
  request(operations: readonly Operation[], needsLocal: boolean): Promise<readonly Result[]> {
    const request = new Request(operations, needsLocal, this.#tick);
    this.#queue.push(request);
    this.wake();
    return request.promise;
  }

  /** Asks Redis for news, as soon as the exchange under way is over. */
  wake(): void {
    this.#isWanted = true;
    if (this.#isRunning) return;
    this.#isRunning = true;
    // Waiting for the caller's code to finish lets its other requests join the batch.
    queueMicrotask(() => void this.#run());
  }

  /** Counts as stale until Redis answers again. */
  doubt(): void {
    this.#isInDoubt = true;
    this.wake();
  }

  /**
   * Polls, and gives up on requests. The timeout measures Redis's silence, so a long queue that moves is not cut short,
   * and it is counted in ticks, so neither is a request during which this process was too busy to listen.
   */
  tick(): void {
    const overdue = ++this.#tick - this.#context.timeoutTicks;
    if (!this.#isRunning && performance.now() - this.#answeredAt >= POLL_MS) this.wake();
    if (this.#ticket !== undefined && this.#context.line.hasMovedFor(this.#ticket)) this.#movedAtTick = this.#tick;
    if (this.#movedAtTick > overdue) return;
    const isLate = (request: Request): boolean => isPending(request) && request.madeAt <= overdue;
    const late = [...this.#held, ...this.#batch, ...this.#queue].filter(isLate);
    if (late.length === 0) return;
    const error = timedOut(this.#context.timeout, this.#failure);
    const isBatchLate = this.#batch.some(isLate);
    for (const request of late) request.reject(error);
    this.#held = this.#held.filter(isPending);
    this.#queue = this.#queue.filter(isPending);
    this.#isInDoubt = true;
    // Otherwise a client that queues commands while offline would send the write whenever Redis is back.
    if (isBatchLate) this.#withdraw();
  }

  /** For when no caller is waiting any more. */
  stop(): void {
    this.#isStopped = true;
    this.#withdraw();
  }

  async #run(): Promise<void> {
    let retryMs = FIRST_RETRY_MS;
    while (!this.#isStopped && (this.#isWanted || this.#queue.length > 0 || this.#follower.isLoading)) {
      this.#isWanted = false;
      // A batch that got no answer is sent again under the same serial, so that Redis can tell if it has run it.
      if (!this.#batch.some(isPending)) {
        this.#batch = takeBatch(this.#queue);
        this.#serial++;
      }
      this.#ticket ??= this.#context.line.join();
      const { signal } = this.#withdrawal;
      try {
        const operations = operationsOf(this.#batch);
        const answer = await this.#context.exchange.send(this.#index, this.#serial, operations, this.#follower, signal);
        if (!this.#isStopped) this.#accept(answer);
        retryMs = FIRST_RETRY_MS;
      } catch (error) {
        this.#isWanted = true;
        if (this.#isStopped || (error instanceof Refusal && this.#refuseWrites(error))) continue;
        this.#isInDoubt = true;
        if (error instanceof Refusal) this.#refuseAll(error);
        else if (!signal.aborted) this.#failure = error;
        await sleep(retryMs, undefined, { ref: false });
        retryMs = Math.min(retryMs * 2, LAST_RETRY_MS);
      }
    }
    this.#isRunning = false;
  }

  #accept(answer: Answer): void {
    this.#context.line.serve(this.#ticket!);
    this.#ticket = undefined;
    this.#isInDoubt = false;
    this.#failure = undefined;
    this.#movedAtTick = this.#tick;
    this.#answeredAt = performance.now();
    this.#isWanted ||= answer.hasMoreDue;
    this.#follower.follow(answer);
    let next = 0;
    for (const request of this.#batch.splice(0)) {
      request.results = answer.results.slice(next, (next += request.operations.length));
      if (request.needsLocal) this.#held.push(request);
      else request.resolve();
    }
    if (!this.#follower.isLoading) for (const request of this.#held.splice(0)) request.resolve();
    else if (answer.isLost && this.#follower.loadAttempts > MAX_LOAD_ATTEMPTS) this.#giveUpOnLoad();
  }

  #giveUpOnLoad(): void {
    const error = new Error(
      'The local copy cannot catch up: changes leave the stream before they are read. Raise streamLength in the ' +
        'processes that write. If this call was a write, Redis has applied it.',
    );
    for (const request of this.#held.splice(0)) request.reject(error);
  }

  /** A Redis that is full refuses values but can still be read and emptied, so the rest of the batch gets another turn. */
  #refuseWrites(error: Refusal): boolean {
    const writes = this.#batch.filter((request) => isPending(request) && request.operations.some(isWrite));
    const stores = writes.filter(({ operations: [[op]] }) => op === 'put' || op === 'swap');
    for (const request of stores.length > 0 ? stores : writes) request.reject(error);
    return writes.length > 0;
  }

  #refuseAll(error: Refusal): void {
    const waiting = [...this.#held.splice(0), ...this.#batch.splice(0), ...this.#queue.splice(0)].filter(isPending);
    for (const request of waiting) request.reject(error);
    if (waiting.length === 0) this.#context.refused(error);
  }

  #withdraw(): void {
    this.#withdrawal.abort();
    this.#withdrawal = new AbortController();
  }
}

function isPending(request: Request): boolean {
  return !request.isSettled;
}
