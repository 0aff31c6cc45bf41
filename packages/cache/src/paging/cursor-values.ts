import {
  Exact,
  FineInstant,
  Kind,
  Label,
  LongDecimal,
  isDecimal,
  isObject,
  kindOf,
  parseNumeric,
  valuesEqual,
  type Entry,
  type SortCriterion,
} from '@trl/extractors';
import type { SlotTable } from '@trl/index';
import { NameAndTypeMappings } from '@trl/terms';

/** The stand-in of a value that could not be written. It serves to find that value, and is never given to a comparator. */
export class Lookalike {
  readonly standIn: unknown;

  constructor(standIn: unknown) {
    this.standIn = standIn;
  }
}

/** `mappings`, and those for the stand-ins of decimals, instants, calendar dates and identifiers. */
export function withStandIns(mappings: NameAndTypeMappings | undefined): NameAndTypeMappings {
  const all = new NameAndTypeMappings()
    .mapType('trl.decimal', LongDecimal, {
      deconstruct: (decimal) => [decimal.toString()],
      construct: (text) => parseNumeric(String(text)) as LongDecimal,
    })
    .mapType('trl.instant', FineInstant, {
      deconstruct: (instant) => [instant.epochNanoseconds],
      construct: (nanoseconds) => FineInstant.at(nanoseconds as bigint) as FineInstant,
    })
    .mapType('trl.label', Label, {
      deconstruct: ({ family, text }) => [family, text],
      construct: (family, text) => new Label(String(family), String(text)),
    })
    .mapType('trl.like', Lookalike, {
      deconstruct: ({ standIn }) => [standIn],
      construct: (standIn) => new Lookalike(standIn),
    });
  if (mappings == null) return all;
  if (mappings instanceof NameAndTypeMappings) return all.include(mappings);
  throw new TypeError('The option mappings must be a NameAndTypeMappings');
}

/**
 * What to give the comparator of `criterion` for a value from a cursor. A comparator may know objects by identity, so
 * that is the stored value that equals it: under the cursor's key, or else under any. If there is none, it is `value`.
 */
export function storedValueFor(value: unknown, criterion: SortCriterion, key: unknown, table: SlotTable): unknown {
  if (!criterion.comparator || !isObject(value)) return value;
  const wanted = value instanceof Lookalike ? value.standIn : value;
  const slot = table.slotOf(key);
  const own = slot === undefined ? null : read(criterion, table.entries[slot]);
  if (valuesEqual(own, wanted)) return own;
  // A copy serves for a Date, and spares a walk of an index this pass over the entries.
  if (value instanceof Date) return value;
  let decimal: object | undefined;
  for (const entry of table.entries) {
    const stored = read(criterion, entry);
    if (valuesEqual(stored, wanted)) return stored;
    if (!decimal && isDecimal(stored)) decimal = stored;
  }
  return decimal && value !== wanted && kindOf(wanted) === Kind.number ? Exact.of(wanted).like(decimal) : value;
}

function read({ extractor }: SortCriterion, entry: Entry | undefined): unknown {
  try {
    return entry ? extractor.extractFromEntry(entry) : null;
  } catch {
    // The query's filter may well rule this entry out.
    return null;
  }
}
