import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

export const root = fileURLToPath(new URL('../../..', import.meta.url));

/** A temporary folder in which `trl-cache` is the built package, as it is for a user. */
export function userProject() {
  const folder = mkdtempSync(join(tmpdir(), 'trl-user-'));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/trl-cache'), 'junction');
  for (const name of ['@types', 'redis']) {
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  return { folder, remove: () => rmSync(folder, { recursive: true }) };
}

/** Compiles `files` under strict TypeScript. */
export function compile(files) {
  const program = ts.createProgram(files, {
    ...{ strict: true, declaration: true, noEmit: true, skipLibCheck: true, types: ['node'] },
    ...{ target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.NodeNext },
  });
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => root, getNewLine: () => '\n' };
  return { program, errors: () => ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host) };
}
