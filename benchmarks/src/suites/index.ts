import { churn } from './churn.js';
import { crowded } from './crowded.js';
import { eventLoop } from './event-loop.js';
import { keys } from './keys.js';
import { load } from './load.js';
import { allPages, deepPage } from './paging.js';
import { patterns } from './patterns.js';
import { queries } from './queries.js';
import { scan } from './scan.js';
import { serializer } from './serializer.js';
import type { Suite } from './suite.js';
import { updates } from './updates.js';
import { view } from './view.js';

/** Every suite, in the order of the report. */
export const suites: readonly Suite[] = [
  queries,
  scan,
  load,
  keys,
  deepPage,
  allPages,
  view,
  serializer,
  churn,
  eventLoop,
  crowded,
  patterns,
  updates,
];
