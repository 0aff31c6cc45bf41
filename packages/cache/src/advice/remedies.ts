// Which indexes would have spared one query its work, and how much. Work is counted in rows read.
import { MultiExtractor, type ValueExtractor } from '@trl/extractors';
import { demandsOf, type Demand, type Demanding, type FilterRun } from '@trl/filters';
import { findIndex, type IndexRegistry, type SlotTable } from '@trl/index';
import { spell } from './spelling.js';

/** An index, and the rows that it would have spared. */
export interface Remedy {
  readonly extractor: ValueExtractor;
  readonly ordered: boolean;
  readonly text: boolean;
  readonly spared: number;
}

/** A condition that must hold, and the share of the rows that pass it. */
interface Measured {
  readonly demands: readonly Demand[];
  readonly share: number;
  readonly isServed: boolean;
}

/** What finding a row by an index costs, against reading it. */
const FOUND = 0.1;
/** So that measuring stays a small part of the query's work, it reads one row for this many, within the two bounds. */
const ROWS_FOR_A_SAMPLE = 128;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [16, 128];
const MOST_CONDITIONS = 8;
const UNKNOWN_SHARE = 0.5;

/** Groups of remedies. Within a group one index is enough; those of different groups add up. */
export function remediesFor(query: FilterRun, indexes: IndexRegistry, work: number): Remedy[][] {
  const { size } = indexes.table;
  const { order, count, reads } = query.usage;
  const conditions = query.conditions.slice(0, MOST_CONDITIONS).map((node): Measured => {
    const condition = demandsOf(node);
    const { demands } = condition;
    const isServed = demands.length > 0 && demands.every((demand) => isMet(demand, indexes));
    // A user's function must not be called more often than the query needs.
    const isPlain = demands.length > 0 && demands.every(({ extractor }) => spell(extractor) !== undefined);
    return { demands, isServed, share: isPlain ? shareOf(condition, indexes.table, work) : UNKNOWN_SHARE };
  });
  const shareOfAll = (which: (condition: Measured) => boolean): number =>
    conditions.reduce((share, condition) => (which(condition) ? share * condition.share : share), 1);

  /** The rows that would still be read with an index that answers `answered`, and perhaps gives the order. */
  const workLeft = (answered: readonly Measured[], givesOrder: boolean): number => {
    const isFound = (condition: Measured): boolean => condition.isServed || answered.includes(condition);
    const found = size * shareOfAll(isFound);
    const unsorted = conditions.every(isFound) && (givesOrder || !order) ? found * FOUND : found;
    return givesOrder ? Math.min(unsorted, count / shareOfAll((condition) => !answered.includes(condition))) : unsorted;
  };

  const sortedBy = order?.every(({ comparator }) => !comparator) ? order.map(({ extractor }) => extractor) : [];
  const alone = conditions.filter(({ demands }) => demands.length === 1);
  const ways: Remedy[] = alone.map((condition) => {
    const [demand] = condition.demands;
    const givesOrder = demand.need === 'range' && demand.extractor.equals(sortedBy[0]);
    return remedy(demand, condition.isServed ? 0 : work - workLeft([condition], givesOrder));
  });
  if (sortedBy.length > 0) ways.push(remedy({ extractor: sortedBy[0], need: 'order' }, work - workLeft([], true)));

  const extractorOf = ({ demands }: Measured): ValueExtractor => demands[0].extractor;
  const equalities = alone
    .filter(({ demands }) => demands[0].need === 'equality')
    .sort((a, b) => (extractorOf(a).signature < extractorOf(b).signature ? -1 : 1));
  const ranges = alone.filter(({ demands }) => demands[0].need === 'range');
  const fixed = equalities.map(extractorOf);
  const addCompound = (next: readonly ValueExtractor[], range: Measured | undefined, givesOrder: boolean): void => {
    if (fixed.length + next.length < 2) return;
    const spared = work - workLeft(range ? [...equalities, range] : equalities, givesOrder);
    ways.push(remedy({ extractor: new MultiExtractor([...fixed, ...next]), need: 'order' }, spared));
  };
  const unfixed = sortedBy.filter((extractor) => !fixed.some((each) => each.equals(extractor)));
  if (unfixed.length > 0)
    addCompound(
      unfixed,
      ranges.find((range) => extractorOf(range).equals(unfixed[0])),
      true,
    );
  for (const range of ranges) addCompound([extractorOf(range)], range, false);
  addCompound([], undefined, false);

  const together = conditions
    .filter(({ demands, isServed }) => demands.length > 1 && !isServed)
    .flatMap((condition) =>
      condition.demands.map((demand) => [
        remedy(demand, (work - workLeft([condition], false)) / condition.demands.length),
      ]),
    );
  const columns = reads.map(([extractor, rows]) => [remedy({ extractor, need: 'lookup' }, rows * (1 - FOUND))]);
  return [ways, ...together, ...columns];
}

function remedy({ extractor, need }: Demand, spared: number): Remedy {
  return { extractor, ordered: need === 'range' || need === 'order', text: need === 'text', spared };
}

function isMet(demand: Demand, indexes: IndexRegistry): boolean {
  return isInPlace(remedy(demand, 0), indexes);
}

/** Whether there is an index that does all that this one would. */
export function isInPlace({ extractor, ordered, text }: Remedy, indexes: IndexRegistry): boolean {
  const index = findIndex(indexes.full, extractor);
  return index !== undefined && (index.ordered || !ordered) && (index.text || !text);
}

/** By a sample, and never quite 0. An entry that makes the condition throw counts as failing it. */
function shareOf(condition: Demanding, { entries }: SlotTable, work: number): number {
  const wanted = Math.min(Math.max(work / ROWS_FOR_A_SAMPLE, FEWEST_SAMPLES), MOST_SAMPLES, entries.length);
  let [tried, passed] = [0, 0];
  for (let i = 0; i < wanted; i++) {
    // Steps of the golden ratio spread evenly, and fall in with no pattern in the data.
    const entry = entries[Math.floor(((i * 0.618033988749895) % 1) * entries.length)];
    if (!entry) continue;
    tried++;
    try {
      if (condition.passes(entry)) passed++;
    } catch {
      // The query itself had a guard before this condition.
    }
  }
  return (passed + 0.25) / (tried + 0.25);
}
