/** The part of an OpenTelemetry `Meter` that `reportMetrics` uses. */
export interface MeterLike {
  createObservableCounter(name: string, options: InstrumentOptions): Observable;
  createObservableUpDownCounter(name: string, options: InstrumentOptions): Observable;
  createObservableGauge(name: string, options: InstrumentOptions): Observable;
  addBatchObservableCallback(callback: (batch: Batch) => void, observables: Observable[]): void;
  removeBatchObservableCallback(callback: (batch: Batch) => void, observables: Observable[]): void;
}

/** What tells one series of a metric from another. */
export type Attributes = Record<string, string>;

type InstrumentOptions = { unit: string; description: string };

type Observable = object;

type Batch = { observe(observable: Observable, value: number, attributes: Attributes): void };
