// npm builds a git dependency through `prepare` alone. pnpm also runs `prepack` for one, so its `prepare` can be
// skipped, which spares the first command on a fresh clone a build that it may not need.
import { basename } from 'node:path';

if (!basename(process.env.npm_execpath ?? '').startsWith('pnpm')) await import('./build.js');
