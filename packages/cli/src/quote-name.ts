import { KEYWORDS } from '@trl/query';

/** The name of a cache or a field as CohQL spells it. */
export function quoteName(name: string): string {
  const isBare = /^[A-Za-z_]\w*$/.test(name) && !KEYWORDS.includes(name.toLowerCase());
  return isBare ? name : `\`${name.replaceAll('`', '``')}\``;
}
