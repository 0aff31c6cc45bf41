import type { Measurement } from '../measure/measurement.js';
import type { Timer } from '../measure/timer.js';

/** The contestant that the others are compared with. */
export const SUBJECT = 'trl-cache';

/** A part of the report. */
export type Section =
  | 'endpoint'
  | 'requests'
  | 'peers'
  | 'flat'
  | 'indexes'
  | 'writes'
  | 'scale'
  | 'features'
  | 'endurance'
  | 'harder'
  | 'sweep';

/** Workloads that share a fixture. Each contestant runs them in one process of its own for each scale. */
export interface Suite<Fixture = unknown> {
  name: string;
  section: Section;
  /** How many times over it loads its data. */
  scales: readonly number[];
  /** The scale at which `--check` compares answers; 1 by default. */
  checkScale?: number;
  /** Multiplies `--seconds`. */
  timeShare?: number;
  /** The contestants that run trl-cache, for tuning; by default, the one of that name. */
  own?: readonly string[];
  /** Sets each contestant up, off the clock. */
  contestants: Record<string, (scale: number) => Fixture | Promise<Fixture>>;
  /** Contestants that decide no target past scale 1 and take long there, so they run only if named or under `--full`. */
  slow?: readonly string[];
  /** Run in this order. A write must not change the answers of a later workload, since each may also run alone. */
  workloads: readonly Workload<Fixture>[];
}

/** One thing to measure. */
export interface Workload<Fixture = unknown> {
  name: string;
  title: string;
  /** Microseconds, unless it is bytes. A rate is also measured in microseconds, and shown as so many a second. */
  unit?: 'bytes' | 'rate';
  /** Contestants of the suite that sit this one out. */
  without?: readonly string[];
  /** The rows it gives in the report; by default one, against every other contestant, with no target. */
  goals?: readonly Goal[];
  /** How many times the figure for each returned row may grow at ten times the data. */
  growthLimit?: number;
  measure(fixture: Fixture, timer: Timer): Measurement | Promise<Measurement>;
}

/** A comparison with the best of some contestants. */
export interface Goal {
  /** Added to the workload's title. */
  note?: string;
  /** The contestant that is judged; trl-cache by default. */
  subject?: string;
  /** By default, all the others. */
  against?: readonly string[];
  /** Judged at scale 1. */
  target?: Target;
  targetAtTenTimes?: Target;
}

/** At least `speedUp` times the rival's speed, at most `within` times its figure, or at most `limit` outright. */
export type Target = { speedUp: number } | { within: number } | { limit: number };

/** The contestants that run `workload`. */
export function entrants(suite: Suite, workload: Workload): string[] {
  return Object.keys(suite.contestants).filter((name) => !workload.without?.includes(name));
}
