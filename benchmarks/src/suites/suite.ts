import type { Measurement } from '../measure/measurement.js';
import type { Timer } from '../measure/timer.js';

/** The contestant that the others are compared with. */
export const SUBJECT = 'trl-cache';

/** Workloads that share a fixture. Each contestant runs them in one process of its own for each scale. */
export interface Suite<Fixture = unknown> {
  name: string;
  /** The table of the report that it belongs to. */
  section: 'peers' | 'features' | 'endurance' | 'service';
  /** How many times over it loads the cities. */
  scales: readonly number[];
  /** Sets each contestant up, off the clock. */
  contestants: Record<string, (scale: number) => Fixture | Promise<Fixture>>;
  /** Contestants that are the best at nothing here and take long past scale 1, where they run only if named. */
  slow?: readonly string[];
  /** Run in this order. A write must not change the answers of a later workload, since each may also run alone. */
  workloads: readonly Workload<Fixture>[];
}

/** One thing to measure. */
export interface Workload<Fixture = unknown> {
  name: string;
  title: string;
  /** Microseconds, unless it is bytes. */
  unit?: 'bytes';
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
  /** By default, all. */
  against?: readonly string[];
  /** Judged at scale 1. */
  target?: Target;
}

/** At least `speedUp` times the rival's speed, at most `within` times its figure, or at most `limit` outright. */
export type Target = { speedUp: number } | { within: number } | { limit: number };

/** The contestants that run `workload`. */
export function entrants(suite: Suite, workload: Workload): string[] {
  return Object.keys(suite.contestants).filter((name) => !workload.without?.includes(name));
}
