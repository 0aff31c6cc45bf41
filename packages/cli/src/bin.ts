#!/usr/bin/env node
import { main } from './main.js';

// A failed write is dealt with where it was made. Without a listener, it would also crash the process.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

process.exitCode = await main(process.argv.slice(2), process);
