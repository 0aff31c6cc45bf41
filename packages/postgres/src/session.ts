import { setImmediate as nextTurn } from 'node:timers/promises';
import { Reload, transactionOver } from '@trl/cache';
import { readCatalog } from './catalog/catalog.js';
import { layoutsOf, type Layout } from './catalog/layout.js';
import { Outdated } from './errors.js';
import type { Settings } from './options.js';
import { Progress } from './progress.js';
import { ChangeStream } from './server/change-stream.js';
import { Connection } from './server/connection.js';
import type { Drivers } from './server/drivers.js';
import { committedEnd, flushedEnd } from './server/log-end.js';
import { checkServer } from './server/server-check.js';
import { createSlot, type Slot } from './server/slot.js';
import { Commits } from './tables/commits.js';
import { copyTable, enterSnapshot, type CopiedTable } from './tables/copy.js';

/** How many times within `timeoutMillis` the stream is pinged and the catalog is checked. */
const PULSES = 5;
/** How long a backlog of commits is applied before the event loop gets a turn. */
const SLICE_MS = 10;

/** One slot's life: a copy of the tables, and then their changes until something ends it. */
export class Session {
  /** The caches have what was committed before this time. */
  refreshedAt = 0;
  readonly #settings: Settings;
  readonly #lifetime = new AbortController();
  readonly #progress = new Progress(this.#lifetime.signal);
  readonly #queries: Connection;
  readonly #replication: Connection;
  readonly #stream: ChangeStream;
  #layouts: Layout[] = [];
  /** Set once the stream has begun. */
  #pulse: NodeJS.Timeout | undefined = undefined;
  #isPulseSurveying = false;
  #lastSurvey: Promise<unknown> = Promise.resolve();
  /** The survey that calls of `sync` share, until it begins. */
  #nextSurvey: Promise<bigint> | undefined = undefined;
  #closed: Promise<unknown> | undefined = undefined;

  constructor(drivers: Drivers, settings: Settings) {
    const { config, publication, timeoutMillis } = settings;
    this.#settings = settings;
    this.#queries = new Connection(drivers, config, timeoutMillis, this.#lifetime);
    this.#replication = new Connection(drivers, { ...config, replication: 'database' }, timeoutMillis, this.#lifetime);
    this.#stream = new ChangeStream(drivers, this.#replication, publication, this.#lifetime);
  }

  get isLive(): boolean {
    return this.#pulse !== undefined && !this.#lifetime.signal.aborted;
  }

  /** Copies, calls `onLive`, and follows. Resolves with what ended it. */
  async run(onLive: () => void): Promise<unknown> {
    try {
      await this.#queries.open();
      await checkServer(this.#queries);
      this.#layouts = await this.#readLayouts();
      const startedAt = Date.now();
      const slot = await createSlot(this.#replication, this.#queries, this.#settings.timeoutMillis);
      const commits = new Commits(await this.#copy(slot));
      this.refreshedAt = startedAt;
      this.#progress.advanceTo(slot.position);
      await this.#stream.start(slot, commits.relationOids);
      this.#lifetime.signal.throwIfAborted();
      this.#pulse = setInterval(() => this.#beat(), this.#settings.timeoutMillis / PULSES);
      onLive();
      await this.#follow(commits);
    } catch (error) {
      this.#lifetime.abort(error);
    }
    return this.#lifetime.signal.reason;
  }

  /** Resolves once all that was committed before the call is in the caches. Rejects only if the session ends. */
  async sync(): Promise<void> {
    const askedAt = Date.now();
    this.#nextSurvey ??= this.#lastSurvey.then(() => {
      this.#nextSurvey = undefined;
      return this.#survey(committedEnd);
    });
    this.#lastSurvey = this.#nextSurvey;
    await this.#reach(await this.#nextSurvey, askedAt);
  }

  /** Ends the session, and resolves once the slot is gone. */
  close(): Promise<unknown> {
    this.#lifetime.abort();
    clearInterval(this.#pulse);
    return (this.#closed ??= Promise.all([this.#queries.close(), this.#replication.close()]));
  }

  async #copy(slot: Slot): Promise<CopiedTable[]> {
    const { signal } = this.#lifetime;
    const { tables } = this.#settings;
    const reloads = tables.map(({ target }) => new Reload(target, signal));
    try {
      await enterSnapshot(this.#queries, slot.snapshot, this.#layouts);
      const copied: CopiedTable[] = [];
      for (const [i, table] of tables.entries()) {
        copied.push(await copyTable(this.#queries, table, this.#layouts[i], reloads[i]));
      }
      await this.#queries.query('commit');
      await this.#checkLayouts();
      signal.throwIfAborted();
      const writers = tables.map(({ target }) => target.writer);
      transactionOver(writers, () => reloads.forEach((reload) => reload.apply()));
      return copied;
    } finally {
      for (const reload of reloads) reload.close();
    }
  }

  async #follow(commits: Commits): Promise<never> {
    // Postgres describes a relation again after any change to its definition, even one that the description omits.
    let mayBeAltered = false;
    let sliceEnd = 0;
    for (;;) {
      for (const message of await this.#stream.take()) {
        switch (message.tag) {
          case 'relation':
            commits.describe(message.relationOid, message.relation);
            mayBeAltered = true;
            break;
          case 'row':
            commits.change(message);
            break;
          case 'truncate':
            commits.truncate(message.relationOids);
            break;
          case 'commit':
            if (mayBeAltered) await this.#checkLayouts();
            mayBeAltered = false;
            await commits.commit(this.#lifetime.signal);
            this.#progress.advanceTo(message.position);
            if (performance.now() > sliceEnd) sliceEnd = await nextTurn().then(() => performance.now() + SLICE_MS);
            break;
          case 'keepalive':
            this.#progress.advanceTo(message.position);
        }
      }
    }
  }

  #beat(): void {
    this.#stream.acknowledge(true);
    if (this.#isPulseSurveying) return;
    this.#isPulseSurveying = true;
    const askedAt = Date.now();
    this.#survey(flushedEnd)
      .finally(() => (this.#isPulseSurveying = false))
      .then((position) => this.#reach(position, askedAt))
      // Whatever failed has ended the session, and `run` tells of it.
      .catch(() => undefined);
  }

  /** Where the log ends, once it is known that the stream has all that happened up to there. */
  async #survey(endOf: (connection: Connection) => Promise<bigint>): Promise<bigint> {
    try {
      const position = await endOf(this.#queries);
      await this.#checkLayouts();
      return position;
    } catch (error) {
      this.#lifetime.abort(error);
      throw error;
    }
  }

  async #reach(position: bigint, askedAt: number): Promise<void> {
    // The reply has the server's position, which it does not volunteer while it is busy with other tables.
    this.#stream.acknowledge(true);
    await this.#progress.reach(position);
    this.refreshedAt = Math.max(this.refreshedAt, askedAt);
  }

  async #readLayouts(): Promise<Layout[]> {
    return layoutsOf(await readCatalog(this.#queries, this.#settings), this.#settings);
  }

  async #checkLayouts(): Promise<void> {
    const layouts = await this.#readLayouts();
    const altered = layouts.find((layout, i) => JSON.stringify(layout) !== JSON.stringify(this.#layouts[i]));
    if (altered) throw new Outdated(`The definition of ${altered.name}, or of its publication, has changed.`);
  }
}
