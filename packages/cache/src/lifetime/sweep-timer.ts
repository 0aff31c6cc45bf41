import { letProcessExit } from './process-exit.js';

/** How often an idle cache is swept. The clock is the user's, so a timer cannot be set for the deadline itself. */
const SWEEP_INTERVAL_MS = 250;

/** Sweeps an idle cache. It holds the cache weakly and is not waited for, so it keeps neither that nor the process alive. */
export class SweepTimer {
  readonly #target: WeakRef<{ tick(): void }>;
  #timer: ReturnType<typeof setInterval> | undefined = undefined;

  constructor(target: { tick(): void }) {
    this.#target = new WeakRef(target);
  }

  start(): void {
    if (this.#timer !== undefined) return;
    this.#set();
    outsideAnyContext(this.#setAgain.bind(this));
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #set(): void {
    this.#timer = setInterval(() => {
      const target = this.#target.deref();
      if (target) target.tick();
      else this.stop();
    }, SWEEP_INTERVAL_MS);
    letProcessExit(this.#timer);
  }

  /** A timer runs in the `AsyncLocalStorage` context in which it was set, and keeps that request's data alive. */
  #setAgain(): void {
    if (this.#timer === undefined) return;
    this.stop();
    this.#set();
  }
}

const jobs: (() => void)[] = [];
let wake: () => void;

/** Runs `job` in a microtask, in the context in which this module was loaded. */
function outsideAnyContext(job: () => void): void {
  jobs.push(job);
  wake();
}

/** A promise's callback has the context in which it was attached, whoever resolves the promise. */
function awaitJobs(): void {
  void new Promise<void>((resolve) => (wake = resolve)).then(() => {
    awaitJobs();
    for (const job of jobs.splice(0)) job();
  });
}

awaitJobs();
