import { setTimeout as sleep } from 'node:timers/promises';
import { ASYNC_DISPOSE, reportTo, type DisposesAsync, type MirrorStatus } from '@trl/cache';
import { Outage, Outdated } from './errors.js';
import { checkOptions, type PostgresMirrorOptions, type Settings } from './options.js';
import { loadDrivers, type Drivers } from './server/drivers.js';
import { Session } from './session.js';

/** Caches that follow Postgres tables. */
export interface PostgresMirror extends DisposesAsync {
  /** `'stale'` from the loss of a connection, or a change of the tables' definition, until a new copy is in. */
  readonly status: MirrorStatus;
  /** The caches are known to have what was committed before this time, in milliseconds as `Date.now()` gives them. */
  readonly refreshedAt: number;
  /** Resolves once all that was committed before the call is in the caches. A stale mirror is waited for. */
  sync(): Promise<void>;
  /** Stops following, and closes the connections. The caches keep what they have. */
  close(): Promise<void>;
}

/** Copies tables into caches, and keeps those current by logical replication. Resolves once they are loaded. */
export async function mirrorPostgres<Rows>(options: PostgresMirrorOptions<Rows>): Promise<PostgresMirror> {
  const settings = checkOptions(options as PostgresMirrorOptions);
  const drivers = await loadDrivers();
  return new Promise((resolve, reject) => {
    const follower: Follower = new Follower(drivers, settings, () => resolve(follower), reject);
  });
}

/** A call of `sync` that has not been answered. */
interface Sync {
  /** By `performance.now()`. */
  readonly since: number;
  readonly resolve: () => void;
  readonly reject: (reason: unknown) => void;
}

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_IN_OUTAGE_MS = 5000;
/** Any other failure may have cost a whole copy, and usually needs someone to mend it. */
const LONGEST_PAUSE_MS = 30_000;
/** So many copies in a row may be outdated before they are done, and only then does it count as an error. */
const MAX_OUTDATED_COPIES = 5;
/** `sync` sits out an outage for so many times `timeoutMillis`: to notice it, and for Postgres to come back. */
const SYNC_TIMEOUTS = 3;

/** Runs one session after another. */
class Follower implements PostgresMirror {
  readonly #settings: Settings;
  readonly #closing = new AbortController();
  readonly #syncs = new Set<Sync>();
  readonly #ended: Promise<void>;
  #session: Session | undefined = undefined;
  #refreshedAt = 0;

  constructor(drivers: Drivers, settings: Settings, onLoaded: () => void, onFailedStart: (error: unknown) => void) {
    this.#settings = settings;
    this.#ended = this.#follow(drivers, onLoaded).catch(onFailedStart);
  }

  get status(): MirrorStatus {
    return this.#closing.signal.aborted ? 'closed' : this.#session?.isLive ? 'live' : 'stale';
  }

  get refreshedAt(): number {
    return Math.max(this.#refreshedAt, this.#session?.refreshedAt ?? 0);
  }

  sync(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#closing.signal.throwIfAborted();
      const sync = { since: performance.now(), resolve, reject };
      this.#syncs.add(sync);
      if (this.#session?.isLive) this.#serve(sync, this.#session);
    });
  }

  async close(): Promise<void> {
    this.#closing.abort(new Error('The mirror is closed.'));
    this.#rejectSyncs(Infinity, this.#closing.signal.reason);
    await this.#session?.close();
    await this.#ended;
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  /** Rejects only if the first load fails. */
  async #follow(drivers: Drivers, onLoaded: () => void): Promise<void> {
    const { signal } = this.#closing;
    let isLoaded = false;
    for (let failures = 1; !signal.aborted; failures++) {
      const startedAt = performance.now();
      const error = await this.#runSession(drivers, (session) => {
        [isLoaded, failures] = [true, 0];
        onLoaded();
        for (const sync of this.#syncs) this.#serve(sync, session);
      });
      const isRoutine = error instanceof Outdated && failures < MAX_OUTDATED_COPIES;
      if (isLoaded && !isRoutine && !signal.aborted) this.#fail(error, startedAt);
      await this.#session?.close();
      if (!isLoaded && !isRoutine) throw error;
      const longest = error instanceof Outage ? LONGEST_PAUSE_IN_OUTAGE_MS : LONGEST_PAUSE_MS;
      const backOff = isRoutine ? FIRST_PAUSE_MS : Math.min(FIRST_PAUSE_MS * 2 ** failures, longest);
      // The jitter keeps the processes of a service from all copying at once.
      await sleep(backOff * (0.5 + Math.random() / 2), undefined, { signal }).catch(() => undefined);
    }
  }

  /** Resolves with what ended the session. */
  async #runSession(drivers: Drivers, onLive: (session: Session) => void): Promise<unknown> {
    this.#refreshedAt = this.refreshedAt;
    try {
      const session = (this.#session = new Session(drivers, this.#settings));
      return await session.run(() => onLive(session));
    } catch (error) {
      return error;
    }
  }

  #serve(sync: Sync, session: Session): void {
    session.sync().then(
      () => {
        this.#syncs.delete(sync);
        sync.resolve();
      },
      // The next session serves it.
      () => undefined,
    );
  }

  #fail(error: unknown, startedAt: number): void {
    const { timeoutMillis, onError } = this.#settings;
    // A call that came after the session had started may have come after the cause was mended, too.
    this.#rejectSyncs(error instanceof Outage ? performance.now() - SYNC_TIMEOUTS * timeoutMillis : startedAt, error);
    reportTo(onError, error);
  }

  #rejectSyncs(madeBefore: number, reason: unknown): void {
    for (const sync of this.#syncs) {
      if (sync.since > madeBefore) continue;
      this.#syncs.delete(sync);
      sync.reject(reason);
    }
  }
}
