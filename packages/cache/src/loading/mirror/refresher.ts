import { describeValue, isObject } from '@trl/extractors';
import { DISPOSE, type Disposes } from '../../disposal.js';
import { letProcessExit } from '../../lifetime/process-exit.js';
import { checkFunction, checkMillis, checkIsObject } from '../../options.js';
import { LONGEST_TIMER_MS } from '../../reading/scheduler.js';
import { reportTo } from '../../store/event-queue.js';
import type { ReplaceCounts } from '../../writing/difference.js';
import { abortAfter, unlessAborted, type LoadContext } from '../timeout.js';
import { Reload } from './reload.js';
import { MirrorTarget } from './target.js';

/** `'stale'` means that a mirror has lost touch with its source. The cache goes on answering with what it has. */
export type MirrorStatus = 'live' | 'stale' | 'closed';

type Rows<V> = Iterable<V> | AsyncIterable<V>;

/** The options of `mirror`. */
export interface MirrorOptions<K = unknown, V = unknown> {
  /** Gives every row of the source. */
  readonly load: (context: LoadContext) => Rows<V> | PromiseLike<Rows<V>>;
  /** Gives a row's key. */
  readonly key: (row: V) => K;
  /** How many milliseconds after a refresh the next one begins. By default, only `refresh()` begins one. */
  readonly every?: number;
  /** Whether a row has not changed. By default, the two are compared in depth. */
  readonly same?: (stored: V, fresh: V) => boolean;
  /** Whether a load that would make these changes is applied. */
  readonly accept?: (counts: ReplaceCounts) => boolean | PromiseLike<boolean>;
  /** How many milliseconds a load may take, to its last row. By default, there is no limit. */
  readonly timeoutMillis?: number;
  /** Gets the failures of timed refreshes. Defaults to the cache's `onError`. */
  readonly onError?: (error: unknown) => void;
}

/** A cache that is kept equal to a source. */
export interface Mirror extends Disposes {
  /** `'stale'` from a refresh that fails until one succeeds. */
  readonly status: MirrorStatus;
  /** When a load was last applied, in milliseconds as `Date.now()` gives them. */
  readonly refreshedAt: number;
  /** Applies a load that begins after this call, and tells what it changed. If this rejects, nothing has changed. */
  refresh(): Promise<ReplaceCounts>;
  /** Stops refreshing, and abandons a load that is under way. The cache keeps what it has. */
  close(): void;
}

/** The pause after the first failure, or a tenth of `every` if that is less. It doubles, up to half of `every`. */
const FIRST_RETRY_MS = 1000;
/** A pause is cut by up to this share, so that processes that started together do not all load together. */
const JITTER = 0.1;

/** Runs the loads of `mirror`, one at a time. */
export class Refresher<K, V> implements Mirror {
  readonly #target: MirrorTarget;
  readonly #options: Required<Omit<MirrorOptions<K, V>, 'same'>>;
  #isClosed = false;
  #refreshedAt = 0;
  #failures = 0;
  #timer: ReturnType<typeof setTimeout> | undefined = undefined;
  /** Abandons the load that is under way. */
  #current: AbortController | undefined = undefined;
  /** The refresh that was asked for during the current one, and the function that begins it. */
  #next: { readonly result: Promise<ReplaceCounts>; readonly begin: () => void } | undefined = undefined;

  constructor(cache: unknown, options: MirrorOptions<K, V>) {
    checkIsObject(options);
    this.#target = new MirrorTarget(cache, options.same);
    const { load, key, same, every = Infinity, timeoutMillis = Infinity, accept = () => true } = options;
    const { onError = this.#target.writer.options.onError } = options;
    for (const [name, given] of Object.entries({ load, key, accept, onError })) checkFunction(given, name);
    if (same !== undefined) checkFunction(same, 'same');
    checkMillis(every, 'every');
    checkMillis(timeoutMillis, 'timeoutMillis');
    this.#options = { load, key, every, accept, timeoutMillis, onError };
  }

  get status(): MirrorStatus {
    return this.#isClosed ? 'closed' : this.#failures > 0 ? 'stale' : 'live';
  }

  get refreshedAt(): number {
    return this.#refreshedAt;
  }

  refresh(): Promise<ReplaceCounts> {
    if (!this.#current) return this.#run(true);
    if (!this.#next) {
      let begin!: () => void;
      const result = new Promise<ReplaceCounts>((resolve) => (begin = () => resolve(this.#run(true))));
      this.#next = { result, begin };
    }
    return this.#next.result;
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#current?.abort(closed());
  }

  [DISPOSE](): void {
    this.close();
  }

  async #run(isAwaited: boolean): Promise<ReplaceCounts> {
    if (this.#isClosed) throw closed();
    clearTimeout(this.#timer);
    const controller = (this.#current = new AbortController());
    const { signal } = controller;
    const stopTimeout = abortAfter(controller, this.#options.timeoutMillis, isAwaited);
    const reload = new Reload(this.#target, signal);
    try {
      const counts = await unlessAborted(signal, () => this.#read(reload, signal));
      signal.throwIfAborted();
      this.#target.writer.transaction(() => reload.apply());
      [this.#failures, this.#refreshedAt] = [0, Date.now()];
      return counts;
    } catch (error) {
      this.#failures++;
      controller.abort(error);
      throw error;
    } finally {
      reload.close();
      stopTimeout();
      this.#moveOn();
    }
  }

  async #read(reload: Reload, signal: AbortSignal): Promise<ReplaceCounts> {
    const { load, key, accept } = this.#options;
    const rows = await load({ signal });
    if (!isObject(rows) || !(Symbol.iterator in rows || Symbol.asyncIterator in rows)) {
      throw new TypeError(`load must give an iterable or an async iterable of rows, but gave ${describeValue(rows)}.`);
    }
    await reload.read(rows, (row) => [key(row), row]);
    await reload.finish();
    signal.throwIfAborted();
    const counts = reload.count();
    if (await accept({ ...counts })) return counts;
    throw new Error(
      `accept refused a load that would insert ${counts.inserted}, update ${counts.updated}, ` +
        `delete ${counts.deleted} and keep ${counts.unchanged} rows.`,
    );
  }

  #moveOn(): void {
    const { every, onError } = this.#options;
    const next = this.#next;
    this.#current = this.#next = undefined;
    if (next) return next.begin();
    if (this.#isClosed || every === Infinity) return;
    const retry = Math.min(Math.min(FIRST_RETRY_MS, every / 10) * 2 ** (this.#failures - 1), every / 2);
    const pause = Math.min(this.#failures > 0 ? retry : every, LONGEST_TIMER_MS) * (1 - JITTER * Math.random());
    const refresh = (): void => void this.#run(false).catch((error) => this.#isClosed || reportTo(onError, error));
    letProcessExit((this.#timer = setTimeout(refresh, pause)));
  }
}

function closed(): Error {
  return new Error('The mirror is closed.');
}
