// The second process of cities.ts: tells its parent how long each write took to reach a listener, in ms.
import { SharedCache } from './product.js';

const [url, samples] = process.argv.slice(2);
const shared = await SharedCache.connect<number, { sentAt: bigint }>({ url, name: 'delay' });
const delays: number[] = [];
shared.local.addListener(({ newValue }) => {
  delays.push(Number(process.hrtime.bigint() - newValue!.sentAt) / 1e6);
  if (delays.length === Number(samples)) process.send!(delays);
});
process.on('disconnect', () => void shared.close());
process.send!('ready');
