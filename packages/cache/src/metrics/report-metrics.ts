import { describeValue } from '@trl/extractors';
import { checkIsObject } from '../options.js';
import type { CacheStats } from '../stats.js';
import { CACHE_INSTRUMENTS, FRESHNESS_INSTRUMENTS, type Freshness, type Instrument } from './instruments.js';
import type { MeterLike } from './meter.js';

/** The options of `reportMetrics`. */
export interface MetricsOptions {
  /** Tells this cache from others, as the attribute `trl.cache.name`. */
  readonly name: string;
}

type Measurable = { stats(): CacheStats };

/**
 * Reports a cache's `stats()`, or the status and age of a mirror or a `SharedCache`, through an OpenTelemetry meter.
 * They are read only when the meter collects. Returns a function that stops.
 */
export function reportMetrics(
  source: Measurable | (Freshness & { readonly local?: Measurable }),
  meter: MeterLike,
  options: MetricsOptions,
): () => void {
  const copy = isCopy(source) ? source : undefined;
  const cache = [source, copy?.local].find(isMeasurable);
  if (!cache && !copy) {
    throw new TypeError(`Expected a cache, a mirror or a SharedCache, but got ${describeValue(source)}.`);
  }
  if (typeof meter?.addBatchObservableCallback !== 'function') {
    throw new TypeError(`Expected an OpenTelemetry meter, from getMeter(), but got ${describeValue(meter)}.`);
  }
  checkIsObject(options);
  const { name } = options;
  if (typeof name !== 'string' || name === '') {
    throw new TypeError(`name must be a string that is not empty, but got ${describeValue(name)}.`);
  }

  const stops = [
    cache && observe(meter, name, CACHE_INSTRUMENTS, () => cache.stats()),
    copy && observe(meter, name, FRESHNESS_INSTRUMENTS, () => copy),
  ];
  return () => stops.forEach((stop) => stop?.());
}

/** One callback serves all the instruments, so that a collection reads the source once. */
function observe<Source>(
  meter: MeterLike,
  cacheName: string,
  instruments: readonly Instrument<Source>[],
  readSource: () => Source,
): () => void {
  const observables = instruments.map(({ kind, name, unit, description }) =>
    meter[`createObservable${kind}`](name, { unit, description }),
  );
  const collect: Parameters<MeterLike['addBatchObservableCallback']>[0] = (batch) => {
    const source = readSource();
    instruments.forEach((instrument, i) => {
      for (const [value, attributes] of instrument.read(source)) {
        batch.observe(observables[i], value, { 'trl.cache.name': cacheName, ...attributes });
      }
    });
  };
  meter.addBatchObservableCallback(collect, observables);
  return () => meter.removeBatchObservableCallback(collect, observables);
}

function isMeasurable(source: unknown): source is Measurable {
  return typeof (source as Partial<Measurable> | null | undefined)?.stats === 'function';
}

function isCopy(source: unknown): source is Freshness & { readonly local?: unknown } {
  const { status, refreshedAt } = (source ?? {}) as Partial<Freshness>;
  return typeof status === 'string' && typeof refreshedAt === 'number';
}
