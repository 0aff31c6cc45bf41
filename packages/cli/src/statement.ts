import type { Cache } from '@trl/cache';
import { KEYWORDS, execute, type StatementResult } from '@trl/query';
import { ParseError } from '@trl/terms';

/** Runs a statement. Whoever types it owns the process, so it is trusted. */
export function runStatement(caches: ReadonlyMap<string, Cache>, text: string): StatementResult {
  try {
    return execute(caches, text, null, { trusted: true });
  } catch (cause) {
    if (!(cause instanceof ParseError && cause.message.startsWith('There is no cache named'))) throw cause;
    // How a file's name has to be spelled is not obvious.
    const names = Array.from(caches.keys(), quoteName).join(', ') || 'none';
    throw new Error(`${cause.message}\nThe caches are: ${names}`, { cause });
  }
}

/** The name of a cache or a field as CohQL spells it. */
export function quoteName(name: string): string {
  const isBare = /^[A-Za-z_]\w*$/.test(name) && !KEYWORDS.includes(name.toLowerCase());
  return isBare ? name : `\`${name.replaceAll('`', '``')}\``;
}
