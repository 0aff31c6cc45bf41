// The load shares the machine with what it measures, so it speaks just enough HTTP to count the answers.
import { connect } from 'node:net';
import { quantile } from '../measure/measurement.js';

export interface Load {
  microsForEach: number;
  p99Micros: number;
}

const CLIENTS = 16;
const MOST_REQUESTS = 500_000;
const SILENCE_MILLIS = 30_000;

/** Sends what `next` gives, one request at a time, until it gives nothing. */
function client(port: number, next: () => Buffer | undefined, latencies: number[]): Promise<void> {
  return new Promise((resolve, reject) => {
    let sentAt = 0;
    let head = '';
    let missing: number | undefined;

    function send(): void {
      const request = next();
      if (!request) return void socket.end(resolve);
      [sentAt, head, missing] = [performance.now(), '', undefined];
      socket.write(request);
    }

    function receive(length: number): boolean {
      if (missing !== undefined) missing -= length;
      else {
        head += buffer.toString('latin1', 0, length);
        const end = head.indexOf('\r\n\r\n');
        if (end < 0) return true;
        if (!head.startsWith('HTTP/1.1 200')) socket.destroy(new Error(`The service answered:\n${head}`));
        missing = end + 4 + Number(/content-length: (\d+)/.exec(head)?.[1]) - head.length;
      }
      if (missing === 0 && !socket.destroyed) {
        latencies.push(performance.now() - sentAt);
        send();
      }
      return true;
    }

    const buffer = Buffer.alloc(65_536);
    const socket = connect({ host: '127.0.0.1', port, noDelay: true, onread: { buffer, callback: receive } }, send);
    socket.setTimeout(SILENCE_MILLIS, () => socket.destroy(new Error('The service stopped answering.')));
    socket.on('error', reject).on('close', () => reject(new Error('The service closed a connection.')));
  });
}

/** Asks for `paths` in turn, over and over. Each client sends its next request as soon as it has an answer. */
export async function load(port: number, paths: readonly string[], seconds: number): Promise<Load> {
  const requests = paths.map((path) => Buffer.from(`GET ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n`));
  const latencies: number[] = [];
  const start = performance.now();
  let sent = 0;
  const next = () =>
    sent < MOST_REQUESTS && performance.now() < start + seconds * 1000 ? requests[sent++ % requests.length] : undefined;
  await Promise.all(Array.from({ length: CLIENTS }, () => client(port, next, latencies)));
  return {
    microsForEach: ((performance.now() - start) * 1000) / latencies.length,
    p99Micros: quantile(latencies, 0.99) * 1000,
  };
}
