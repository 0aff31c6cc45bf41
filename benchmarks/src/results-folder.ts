import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Holds the saved results, the profiles and the shuffled data. Git ignores it. */
export const RESULTS_FOLDER = fileURLToPath(new URL('../results', import.meta.url));

mkdirSync(RESULTS_FOLDER, { recursive: true });
