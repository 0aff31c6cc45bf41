import { bounded } from './bounded.js';
import { churn } from './churn.js';
import { crowded } from './crowded.js';
import { endpoint } from './endpoint.js';
import { eventLoop } from './event-loop.js';
import { flat, flatMemory, flatScan } from './flat.js';
import { flights } from './flights.js';
import { indexMemory, shrinking } from './footprint.js';
import { keys } from './keys.js';
import { load } from './load.js';
import { allPages, deepPage } from './paging.js';
import { patterns } from './patterns.js';
import { queries } from './queries.js';
import { reload } from './reload.js';
import { requests } from './requests.js';
import { scan } from './scan.js';
import { serializer } from './serializer.js';
import type { Suite } from './suite.js';
import { sweep } from './sweep.js';
import { updates } from './updates.js';
import { view } from './view.js';
import { topTen, watchers } from './watchers.js';

/** Every suite, in the order of the report. */
export const suites: readonly Suite[] = [
  endpoint,
  requests,
  queries,
  scan,
  load,
  flat,
  flatScan,
  flatMemory,
  indexMemory,
  watchers,
  topTen,
  reload,
  bounded,
  shrinking,
  flights,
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
  sweep,
];
