import type { ValueExtractor } from '@trl/extractors';
import type { FilterRun } from '@trl/filters';
import { findIndex, type IndexOptions, type IndexRegistry } from '@trl/index';
import { isInPlace, remediesFor, type Remedy } from './remedies.js';
import { spell } from './spelling.js';

/** An index that would have spared the queries so far some work. It prints as the call that adds it. */
export interface IndexAdvice {
  /** The first argument of `addIndex`. */
  readonly extractor: ValueExtractor;
  /** The second argument of `addIndex`. */
  readonly options: IndexOptions;
  /** Whether an index on the same extractor has to be removed first. The options include that one's. */
  readonly replaces: boolean;
  /** Roughly how many fewer rows would have been read, given the indexes listed before this one. */
  readonly rowsSpared: number;
  toString(): string;
}

/** A remedy, with what it would have spared in all the queries of one kind. */
interface Tally extends Remedy {
  readonly name: string;
  spared: number;
}

/** A query that reads this share of all the rows read so far, or so many, is studied. Others are sampled by their work. */
const NOTABLE_SHARE = 1 / 100;
const NOTABLE_ROWS = 5_000_000;
const MOST_KINDS = 200;
/** An index must spare at least this share of a query's work to count for it. */
const WORTHWHILE = 0.1;

/** @internal Learns from the queries that read rows which an index could have spared. It keeps extractors and counts only. */
export class Advisor {
  readonly #indexes: IndexRegistry;
  /** For each kind of query, the indexes of which any one would help it. */
  readonly #kinds = new Map<string, Tally[]>();
  #rowsRead = 0;

  constructor(indexes: IndexRegistry) {
    this.#indexes = indexes;
  }

  /** Takes a query that has read `work` rows to find and sort its matches. It may call the query's extractors. */
  note(query: FilterRun, work: number): void {
    const total = query.usage.reads.reduce((rows, read) => rows + read[1], work);
    const chance = Math.min(1, total / Math.min((this.#rowsRead += total) * NOTABLE_SHARE, NOTABLE_ROWS));
    if (!(Math.random() < chance)) return;
    for (const remedies of remediesFor(query, this.#indexes, work)) this.#tally(remedies, total, 1 / chance);
  }

  /** Picks the index that spares most, then the one that spares most beyond that, and so on. */
  advise(): IndexAdvice[] {
    const kinds = [...this.#kinds.values()];
    const picks = new Map<string, Tally>();
    const isPicked = (tally: Tally): boolean => isInPlace(tally, this.#indexes) || covers(picks.get(tally.name), tally);
    for (;;) {
      const gains = new Map<string, Tally>();
      for (const tallies of kinds) {
        const already = Math.max(0, ...tallies.filter(isPicked).map(({ spared }) => spared));
        for (const tally of tallies) {
          if (tally.spared > already)
            gains.set(tally.name, merged(gains.get(tally.name), tally, tally.spared - already));
        }
      }
      const [best] = [...gains.values()].sort((a, b) => b.spared - a.spared);
      if (!best) return [...picks.values()].sort((a, b) => b.spared - a.spared).map((pick) => this.#adviceOf(pick));
      picks.set(best.name, merged(picks.get(best.name), best, best.spared));
    }
  }

  #tally(remedies: readonly Remedy[], work: number, weight: number): void {
    const named = new Map<string, Tally>();
    for (const remedy of remedies) {
      const name = spell(remedy.extractor);
      if (name === undefined || isInPlace(remedy, this.#indexes)) continue;
      const spared = remedy.spared >= work * WORTHWHILE ? remedy.spared * weight : 0;
      // One index may be wanted in two ways, and then spares what the better of them does.
      const twin = named.get(name);
      named.set(name, merged(twin, { ...remedy, name }, Math.max(0, spared - (twin?.spared ?? 0))));
    }
    const tallies = [...named.values()];
    if (!tallies.some(({ spared }) => spared > 0)) return;
    const kind = JSON.stringify(tallies.map(({ name, ordered, text }) => [name, ordered, text]));
    this.#kinds.get(kind)?.forEach(({ spared }, i) => (tallies[i].spared += spared));
    if (this.#kinds.set(kind, tallies).size > MOST_KINDS) this.#forgetLeast();
  }

  #forgetLeast(): void {
    const worth = (tallies: readonly Tally[]): number => Math.max(...tallies.map(({ spared }) => spared));
    const [least] = [...this.#kinds].reduce((a, b) => (worth(b[1]) < worth(a[1]) ? b : a));
    this.#kinds.delete(least);
  }

  #adviceOf({ extractor, name, ordered, text, spared }: Tally): IndexAdvice {
    const old = findIndex(this.#indexes.full, extractor);
    const flags = { ordered: ordered || old?.ordered, text: text || old?.text, unique: old?.unique };
    const chosen = Object.entries(flags).filter(([, isSet]) => isSet);
    const written = chosen.length > 0 ? `, { ${chosen.map(([flag]) => `${flag}: true`).join(', ')} }` : '';
    const call = `addIndex(${name}${written})${old ? ` /* after removeIndex(${name}) */` : ''}`;
    const advice = {
      extractor,
      options: Object.fromEntries(chosen),
      replaces: old !== undefined,
      rowsSpared: Math.ceil(spared),
    };
    const print = { value: () => call };
    return Object.defineProperties(advice, {
      toString: print,
      toJSON: print,
      [Symbol.for('nodejs.util.inspect.custom')]: print,
    });
  }
}

function covers(pick: Tally | undefined, { ordered, text }: Tally): boolean {
  return pick !== undefined && (pick.ordered || !ordered) && (pick.text || !text);
}

/** One index that does what both would, and spares `more` beyond `sofar`. */
function merged(sofar: Tally | undefined, next: Tally, more: number): Tally {
  const { ordered = false, text = false, spared = 0 } = sofar ?? {};
  return { ...next, ordered: ordered || next.ordered, text: text || next.text, spared: spared + more };
}
