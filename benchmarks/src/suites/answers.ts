// How results are written down, so that contestants can be compared where their answers may rightly differ in order.
import type { Groups, RowReader } from '../contestants/roles.js';

/** A number that stands for a row's id and population, exactly. */
const fingerprint = ({ cityId, population }: ReturnType<RowReader['read']>) => cityId * 2 ** 25 + population;

/** For rows in no promised order. */
export function inAnyOrder(reader: RowReader): (rows: readonly unknown[]) => number[] {
  return (rows) => Array.from(Float64Array.from(rows, (row) => fingerprint(reader.read(row))).sort());
}

/** For rows by population, where ties may come in any order. */
export function byPopulation(reader: RowReader): (rows: readonly unknown[]) => number[][] {
  return (rows) => inAnyOrder(reader)(rows).map((row, place) => [row, reader.read(rows[place]).population]);
}

/** For totals by group. Averages may differ in their last digits. */
export function groupsInAnyOrder(groups: Groups): string[] {
  return Array.from(groups, ([group, total]) => `${String(group)} ${Number(total).toPrecision(12)}`).sort();
}
