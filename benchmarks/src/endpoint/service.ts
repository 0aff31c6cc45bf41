// The process of the service under load. It tells its parent its port, and then answers its commands.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createService } from '../../../docs/examples/service/server.js';
import { profiled } from '../measure/profile.js';
import { RESULTS_FOLDER } from '../results-folder.js';

/** `sync` is answered once the service has every commit. `profile` lasts until the next command. */
export type Command = 'sync' | 'profile';

interface Backend {
  list: Parameters<typeof createService>[0];
  sync?(): Promise<void>;
}

const backends: Record<string, (connection: string) => Promise<Backend>> = {
  async 'trl-cache'(connection) {
    const { createCities, list } = await import('../../../docs/examples/service/listing.js');
    const { mirrorPostgres } = await import('../../../dist/postgres.js');
    const cities = createCities();
    const mirror = await mirrorPostgres({ connection, publication: 'cities', tables: { cities } });
    return { list: (query) => list(cities, query), sync: () => mirror.sync() };
  },
  postgres: async (connection) => ({ list: (await import('./postgres-listing.js')).postgresListing(connection) }),
};

process.on('disconnect', () => process.exit());
const backend = await backends[process.argv[2]](process.env.DATABASE_URL!);
const server = createService(backend.list).listen(0, '127.0.0.1');
await once(server, 'listening');

let profiling: Promise<unknown> | undefined;
process.on('message', async (command: Command) => {
  if (command === 'sync') await Promise.all([backend.sync?.(), profiling]);
  else profiling = profiled(join(RESULTS_FOLDER, 'endpoint.cpuprofile'), () => once(process, 'message'));
  process.send!(command);
});
process.send!((server.address() as AddressInfo).port);
