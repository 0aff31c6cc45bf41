import { writeFileSync } from 'node:fs';
import { Session, type Profiler } from 'node:inspector/promises';
import { basename } from 'node:path';

/** Runs `work` under the CPU profiler, saves the profile and prints the functions that took the most time. */
export async function profiled<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: 200 });
  await session.post('Profiler.start');
  const result = await work();
  const { profile } = await session.post('Profiler.stop');
  session.disconnect();
  writeFileSync(path, JSON.stringify(profile));
  console.log([path, ...hottest(profile)].join('\n'));
  return result;
}

function hottest(profile: Profiler.Profile): string[] {
  const hits = new Map<string, number>();
  let total = 0;
  for (const { callFrame, hitCount = 0 } of profile.nodes) {
    const place = callFrame.url && ` ${basename(callFrame.url)}:${callFrame.lineNumber + 1}`;
    const name = (callFrame.functionName || '(anonymous)') + place;
    hits.set(name, (hits.get(name) ?? 0) + hitCount);
    total += hitCount;
  }
  return [...hits]
    .sort((a, b) => b[1] - a[1])
    .slice(0, 12)
    .map(([name, count]) => `${((100 * count) / total).toFixed(1).padStart(7)}%  ${name}`);
}
