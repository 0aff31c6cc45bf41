import type { Cache } from './cache.js';
import { Refresher, type Mirror, type MirrorOptions } from './loading/mirror/refresher.js';

/** Loads all the rows of a source into `cache`, and keeps it complete and fresh. Resolves once it is loaded. */
export async function mirror<K, V>(cache: Cache<K, V>, options: MirrorOptions<K, V>): Promise<Mirror> {
  const refresher = new Refresher(cache, options);
  try {
    await refresher.refresh();
    return refresher;
  } catch (error) {
    refresher.close();
    throw error;
  }
}
