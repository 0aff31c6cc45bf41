import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { compile, userProject } from './project.js';

test('paths and operands are checked against the value type', () => {
  const { folder, remove } = userProject();
  onTestFinished(remove);
  const file = join(folder, 'paths.ts');
  copyFileSync(new URL('types/paths.ts', import.meta.url), file);
  expect(compile([file]).errors()).toBe('');
});
