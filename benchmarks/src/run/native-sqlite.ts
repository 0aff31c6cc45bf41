import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Compiles better-sqlite3 if it is not yet compiled. Installing leaves that out, so that only the benchmark waits. */
export function ensureNativeSqlite(): void {
  const folder = dirname(createRequire(import.meta.url).resolve('better-sqlite3/package.json'));
  if (existsSync(join(folder, 'build/Release/better_sqlite3.node'))) return;
  console.log('Compiling SQLite, once. It takes a few minutes.');
  try {
    execSync('npm run build-release', { cwd: folder, stdio: 'pipe', maxBuffer: Infinity });
  } catch (cause) {
    throw new Error(`SQLite did not compile. It needs Python, make and a C++ compiler.\n${(cause as Error).message}`, {
      cause,
    });
  }
}
