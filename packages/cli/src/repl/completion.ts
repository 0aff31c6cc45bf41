import type { Cache } from '@trl/cache';
import { KEYWORDS, quoteName } from '@trl/query';
import { isRecord } from '../fields.js';
import { escapeControls } from '../output/escape.js';
import { COMMANDS } from './session.js';

/** Fields are looked for in so many rows of a cache, and so many levels down. */
const SAMPLE_ROWS = 1000;
const SAMPLE_DEPTH = 3;

/** The ways to finish the last word of `line`, and that word. */
export function complete(line: string, caches: ReadonlyMap<string, Cache>): [string[], string] {
  const words = line.matchAll(/'[^']*'?|"[^"]*"?|(?:`[^`]*`?|[\p{L}\p{N}_.])+/gu);
  const word = Array.from(words).find(({ 0: text, index }) => index + text.length === line.length)?.[0] ?? '';
  const before = line.slice(0, line.length - word.length);
  const names = Array.from(caches.keys(), quoteName);
  if (/\b(from|into|update|on|backup|restore|cache)\s+$/i.test(before)) return [startingWith(word, names), word];
  const keywords = before.trim() === '' ? [...KEYWORDS, ...COMMANDS] : KEYWORDS;
  const isShouted = /^[A-Z]+$/.test(word);
  const fields = new Set<string>();
  for (const cache of caches.values())
    for (const row of cache.values().slice(0, SAMPLE_ROWS)) addPaths(row, [], fields);
  const candidates = [...keywords.map((keyword) => (isShouted ? keyword.toUpperCase() : keyword)), ...fields];
  return [startingWith(word, candidates), word];
}

/** A name that needs backticks is found without them too. */
function startingWith(word: string, candidates: readonly string[]): string[] {
  const fits = (candidate: string): boolean =>
    candidate.startsWith(word) || candidate.replaceAll('`', '').startsWith(word);
  return [...new Set(candidates)]
    .filter((candidate) => fits(candidate) && escapeControls(candidate) === candidate)
    .sort();
}

function addPaths(value: unknown, parents: readonly string[], paths: Set<string>): void {
  if (!isRecord(value) || parents.length >= SAMPLE_DEPTH) return;
  for (const [name, member] of Object.entries(value)) {
    const path = [...parents, quoteName(name)];
    paths.add(path.join('.'));
    addPaths(member, path, paths);
  }
}
