// A process that adds 1 to a counter 500 times, once its parent says go.
import { once } from 'node:events';
import { SharedCache } from '@trl/redis';

const [url, name] = process.argv.slice(2);
const shared = await SharedCache.connect<string, { n: number }>({ url, name, timeout: 60_000 });
process.send!('ready');
await once(process, 'message');
process.disconnect();
for (let i = 0; i < 500; i++) await shared.update('counter', (draft) => draft.n++);
await shared.close();
