// The real meter, and each kind of source, suit `reportMetrics`.
import type { Meter } from '@opentelemetry/api';
import { reportMetrics, type Cache, type Mirror } from 'trl-cache';
import type { PostgresMirror } from 'trl-cache/postgres';
import type { SharedCache } from 'trl-cache/redis';

declare const meter: Meter;
declare const source: Cache<number, { a: 1 }> | Mirror | PostgresMirror | SharedCache<string, { a: 1 }>;

export const stop: () => void = reportMetrics(source, meter, { name: 'a' });
// @ts-expect-error a mirror that was not awaited
reportMetrics(Promise.resolve(source), meter, { name: 'a' });
