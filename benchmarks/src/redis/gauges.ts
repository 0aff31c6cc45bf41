import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { liveBytes } from '../measure/memory.js';
import type { RedisServer } from './product.js';

/** How many ms `work` takes. */
export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The live bytes without the caches that have been closed, which V8 lets go only after several collections. */
export async function settledBytes(): Promise<number> {
  for (let round = 0; round < 5; round++) await sleep(200).then(liveBytes);
  return liveBytes();
}

/** What `open` gives, how long it took, and a count of the bytes read so far from the sockets that it opened. */
export async function metered<T>(open: () => Promise<T>): Promise<{ opened: T; ms: number; bytes: () => number }> {
  const sockets: Socket[] = [];
  const note = (message: unknown) => void sockets.push((message as { socket: Socket }).socket);
  subscribe('net.client.socket', note);
  const start = performance.now();
  const opened = await open().finally(() => unsubscribe('net.client.socket', note));
  const bytes = () => sockets.reduce((sum, socket) => sum + socket.bytesRead, 0);
  return { opened, ms: performance.now() - start, bytes };
}

/** What Redis gets back when one part of a cache is deleted, for each element that it had. */
export async function bytesFreedEach(server: RedisServer, name: string, part: string, lengthCommand: string) {
  const used = async () => Number(/used_memory:(\d+)/.exec(await server.command('INFO', 'memory'))![1]);
  const keys = await server.command<string[]>('KEYS', `trl:{${name}:*}:${part}`);
  let count = 0;
  for (const key of keys) count += await server.command<number>(lengthCommand, key);
  const before = await used();
  await server.command('DEL', ...keys);
  return (before - (await used())) / count;
}
