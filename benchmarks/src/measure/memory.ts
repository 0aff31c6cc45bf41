/** Collects all garbage. */
export function collectGarbage(): void {
  if (!globalThis.gc) throw new Error('Measuring needs node --expose-gc.');
  // The buffers of dead typed arrays are given back one collection late.
  globalThis.gc();
  globalThis.gc();
}

/** The bytes that live objects hold, typed arrays included. */
export function liveBytes(): number {
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
