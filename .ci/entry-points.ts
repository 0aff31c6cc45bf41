// Compiled under each way of resolving modules, and never run.
import { Cache, Filters, orderBy } from 'trl-cache';
import { saveSnapshot } from 'trl-cache/node';
import { mirrorPostgres } from 'trl-cache/postgres';
import { SharedCache } from 'trl-cache/redis';

const towns = new Cache<number, { name: string }>();
export const found: { name: string }[] = towns.values(Filters.equal('name', 'Nelson'), orderBy('name'));
// @ts-expect-error the types have resolved
towns.addIndex('nmae');

export const saving = () => saveSnapshot(towns, 'towns.trl');
export const mirroring = (connection: string) => mirrorPostgres({ connection, publication: 'shop', tables: { towns } });
export const sharing = (url: string) => SharedCache.connect({ url, name: 'towns' });
