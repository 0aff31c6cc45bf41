import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal, StrayReply, codeOf, refusalFor, timedOut } from '../errors.js';
import type { Answer, Exchange } from '../redis/exchange.js';
import type { Operation, Result } from '../redis/operations.js';
import type { Room } from '../redis/room.js';
import type { Allowance } from './allowance.js';
import { Backlog } from './backlog.js';
import type { Follower } from './follower.js';
import { Freshness } from './freshness.js';
import type { Line } from './line.js';
import { Patience, type Limits } from './patience.js';
import { Request, operationsOf } from './requests.js';

const FIRST_RETRY_MS = 10;
const LAST_RETRY_MS = 200;
const MAX_LOAD_ATTEMPTS = 10;

/** What the partitions of one cache share. */
export interface PartitionContext extends Limits {
  readonly exchange: Exchange;
  readonly room: Room;
  readonly line: Line;
  readonly allowance: Allowance;
  readonly timeout: number;
  /** Gets a refusal that no caller is waiting to hear of. */
  refused(error: Refusal): void;
  /** Something has happened to a partition that may have happened to others, with no notice of it. */
  troubled(): void;
}

/**
 * One partition's conversation with Redis. Only one exchange is under way at a time, and what is asked meanwhile goes
 * into the next. So requests keep their order through retries and redirects, and answers never race each other.
 */
export class Partition {
  readonly index: number;
  readonly freshness: Freshness;
  readonly patience: Patience;
  /** When, by `performance.now`, Redis will have an expired entry to drop. */
  dueAt = Infinity;
  readonly #context: PartitionContext;
  /** Undefined if the process holds nothing of this partition. */
  readonly #follower: Follower | undefined;
  readonly #backlog = new Backlog();
  #withdrawal = new AbortController();
  #isRunning = false;
  #isWanted = false;
  #isStopped = false;
  #isOutOfRoom = false;
  #failure: unknown = undefined;

  constructor(index: number, follower: Follower | undefined, context: PartitionContext) {
    this.index = index;
    this.freshness = new Freshness(context.timeout);
    this.patience = new Patience(context.line, context);
    this.#context = context;
    this.#follower = follower;
  }

  get isIdle(): boolean {
    return !this.#isRunning;
  }

  /** The ID of the last record that it has read. */
  get position(): string | undefined {
    return this.#follower?.position;
  }

  /** Runs `operations` in Redis, together. With `needsLocal`, also waits until the local copy is as new as they are. */
  request(operations: readonly Operation[], needsLocal: boolean): Promise<readonly Result[]> {
    const request = new Request(operations, needsLocal, this.patience.now);
    this.#backlog.add(request);
    this.wake();
    return request.promise;
  }

  /** Asks Redis for news, as soon as the exchange under way is over. */
  wake(): void {
    this.#isWanted = true;
    if (this.#isRunning) return;
    this.#isRunning = true;
    this.#context.allowance.enter(this.index);
    // Waiting for the caller's code to finish lets its other requests join the batch.
    queueMicrotask(() => void this.#run());
  }

  /** Counts as stale until Redis answers again. */
  doubt(): void {
    this.freshness.isInDoubt = true;
    this.wake();
  }

  /** Lets time pass, and gives up on the requests that have waited too long. */
  tick(): void {
    this.patience.tick();
    const { overdue } = this.patience;
    if (overdue === undefined || this.#backlog.isEmpty) return;
    const late = this.#backlog.rejectLate(overdue, () => timedOut(this.#context.timeout, this.#failure));
    if (late !== 'none') this.freshness.isInDoubt = true;
    if (late === 'batch') this.#withdraw();
  }

  /** For when no caller is waiting any more. */
  stop(): void {
    this.#isStopped = true;
    this.#withdraw();
  }

  async #run(): Promise<void> {
    let retryMs = FIRST_RETRY_MS;
    while (!this.#isStopped && (this.#isWanted || this.#backlog.hasQueue || this.#follower?.isBehind)) {
      this.#isWanted = false;
      const batch = this.#backlog.nextBatch();
      const { signal } = this.#withdrawal;
      this.patience.asked();
      try {
        const answer = await this.#send(batch);
        this.patience.answered();
        this.#failure = undefined;
        this.#isOutOfRoom = false;
        this.#accept(batch, answer);
        retryMs = FIRST_RETRY_MS;
      } catch (error) {
        this.#isWanted = true;
        if (!signal.aborted) this.#failure = error;
        this.#withdraw();
        if (this.#isStopped || (await this.#recover(error))) continue;
        await sleep(retryMs, undefined, { ref: false });
        retryMs = Math.min(retryMs * 2, LAST_RETRY_MS);
      }
    }
    this.#isRunning = false;
    this.#context.allowance.leave(this.index);
  }

  #send(requests: readonly Request[]): Promise<Answer> {
    const { exchange, allowance } = this.#context;
    const question = {
      serial: this.#backlog.serial,
      operations: operationsOf(requests),
      progress: this.#follower,
      pageBytes: allowance.grant(this.index, this.#follower?.isBehind ?? false),
    };
    return exchange.send(this.index, question, this.#withdrawal.signal);
  }

  #accept(requests: readonly Request[], answer: Answer): void {
    if (this.#isStopped) return;
    const follower = this.#follower;
    this.dueAt = performance.now() + answer.dueIn;
    this.#isWanted ||= answer.dueIn === 0;
    if (answer.isLost && this.position !== '') this.#distrust();
    follower?.follow(answer);
    if (!follower?.isBehind) this.freshness.confirm();
    this.#backlog.answer(requests, answer);
    this.#backlog.release((head) => follower?.hasReached(head) ?? true);
    if (answer.isLost && follower!.loadAttempts > MAX_LOAD_ATTEMPTS) this.#backlog.rejectHeld(cannotCatchUp());
  }

  /** Deals with a failed exchange, and says whether the next may follow at once. */
  async #recover(error: unknown): Promise<boolean> {
    const code = codeOf(error);
    if (code === 'READONLY' || error instanceof StrayReply) this.patience.runOut();
    else if (code === 'NOREPLICAS' || error instanceof Refusal) this.patience.heard();
    if (code === 'NOREPLICAS') return this.#readAhead(refusalFor(error));
    if (code === 'OOM' && !this.#isOutOfRoom) {
      // It is worth one more try even if nothing was freed, since another process may just have done that.
      this.#isOutOfRoom = !(await this.#context.room.make());
      return true;
    }
    if (error instanceof Refusal && this.#backlog.rejectWrites(error)) return true;
    this.#distrust();
    if (error instanceof Refusal && !this.#backlog.rejectAll(error)) this.#context.refused(error);
    return false;
  }

  /** Writes wait for the replicas to come back, but reads and the local copy need not. */
  async #readAhead(refusal: Refusal): Promise<boolean> {
    const reads = this.#backlog.readsAhead(refusal);
    try {
      this.#accept(reads, await this.#send(reads));
      return reads.length > 0 || this.#follower?.isBehind === true;
    } catch {
      this.#distrust();
      return false;
    }
  }

  #distrust(): void {
    this.freshness.isInDoubt = true;
    if (this.#follower) this.#context.troubled();
  }

  /** Otherwise a client that queues commands while offline would send the batch whenever Redis is back. */
  #withdraw(): void {
    this.#withdrawal.abort();
    this.#withdrawal = new AbortController();
  }
}

function cannotCatchUp(): Error {
  return new Error(
    'The local copy cannot catch up: changes leave the stream before they are read. Raise streamLength and ' +
      'streamBytes in the processes that write. If this call was a write, Redis has applied it.',
  );
}
