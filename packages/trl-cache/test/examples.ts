import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.js';

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
const releasedPages = ['packages/trl-cache/test/fixtures/examples-0.1.0.md'];

/** Every `ts` block of the docs, and those of released docs that have since changed, which must still work. */
export const examples = [...pages, ...releasedPages]
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) => {
    const text = readFileSync(join(root, page), 'utf8').replaceAll('\r\n', '\n');
    return Array.from(text.matchAll(/^```ts\n(.*?)^```$/gms), ({ 1: code, index }) => {
      const name = `${page}:${text.slice(0, index).split('\n').length}`;
      return { name, code, fileName: name.replace(/\W/g, '-') };
    });
  })
  .filter(({ code }, i, all) => all.findIndex((other) => other.code === code) === i);
