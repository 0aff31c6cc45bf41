import { Cache } from '@trl/cache';
import {
  KEY_ORDER,
  ValueMap,
  describeValue,
  type Direction,
  type Entry,
  type Order,
  type ValueExtractor,
} from '@trl/extractors';
import { Filters, LimitFilter, type BaseFilter } from '@trl/filters';
import type { Term } from '@trl/terms';
import { filterOf } from '../meaning/conditions.js';
import { isAggregate, isPath } from '../meaning/scope.js';
import { constantOf } from '../meaning/values.js';
import { Columns, type Row } from './columns.js';
import { Grouping } from './grouping.js';
import { whereOf, type Search, type Statement } from './statement.js';

/** Which rows are wanted, counting from 0. */
interface Window {
  readonly start: number;
  readonly end: number;
}

export function prepareSelect(statement: Statement): Search {
  const { term, scope } = statement;
  const clause = term.findChild('columns');
  const columns = clause && new Columns(clause, scope);
  const sorted = term.findChild('orderBy')?.children.map((criterion) => criterion.children[0]) ?? [];
  const reasonToGroup =
    term.findChild('groupBy') ??
    term.findChild('having') ??
    [...(columns?.items ?? []), ...sorted].find(isAggregate) ??
    term.findChild('distinct');
  if (!reasonToGroup) return selectEntries(statement, columns);
  if (!columns) throw scope.text.fault('select * gives whole values, so it cannot group or aggregate', reasonToGroup);
  return selectGroups(statement, columns, reasonToGroup.functor === 'distinct');
}

function selectEntries(statement: Statement, columns: Columns | undefined): Search {
  const { cache, scope, time } = statement;
  const toRow = columns?.rowMaker(scope) ?? ((entry: Entry) => entry.value);
  const window = windowOf(statement);
  const filter = limited(whereOf(statement), window);
  const order = orderOf(statement, (item) => scope.extractorOf(columns?.resolve(item) ?? item));
  return { filter, order, run: () => cut(cache.entrySet(time.bound(filter), order), window).map(toRow) };
}

/** With `byColumns`, the columns themselves are the keys: that is what a plain `distinct` is. */
function selectGroups(statement: Statement, columns: Columns, byColumns: boolean): Search {
  const { term, cache, scope, time } = statement;
  const groups = new Grouping(byColumns ? columns.items : keysOf(statement, columns), scope);
  const toRow = columns.rowMaker(groups);
  const filter = whereOf(statement);
  const condition = term.findAttribute('having');
  const extractorOf = (item: Term): ValueExtractor =>
    groups.extractorOf(groups.hasKey(item) ? item : columns.resolve(item));
  const having = condition ? filterOf(condition, { text: scope.text, extractorOf }) : Filters.always();
  const written = orderOf(statement, (item) => groups.extractorOf(columns.resolve(item))) ?? KEY_ORDER;
  const order = groups.keyReaders.reduce((ties, key) => ties.thenBy(key), written);
  const window = windowOf(statement);
  const mayRepeat = !byColumns && term.findChild('distinct') !== undefined;

  const run = (): Row[] => {
    // The groups are entries in their turn, so that the one engine filters, sorts and limits them.
    const table = new Cache({ freeze: false });
    groups.groupsOf(cache, time.bound(filter)).forEach((group, i) => table.put(i, group));
    const entries = table.entrySet(time.bound(mayRepeat ? having : limited(having, window)), order);
    return mayRepeat ? cut(withoutRepeats(entries.map(toRow)), window) : cut(entries, window).map(toRow);
  };
  return { filter, run };
}

/** A name in `group by` is a column's alias, unless that column is grouped by already. */
function keysOf({ term }: Statement, columns: Columns): Term[] {
  const written = term.findChild('groupBy')?.children ?? [];
  return written.map((key) => {
    const item = columns.resolve(key);
    return isPath(item) && !written.some((other) => other.termEqual(item)) ? item : key;
  });
}

function orderOf({ term }: Statement, extractorOf: (item: Term) => ValueExtractor): Order | undefined {
  const addCriterion = (order: Order, { functor, children }: Term): Order =>
    order.thenBy(extractorOf(children[0]), functor as Direction);
  return term.findChild('orderBy')?.children.reduce(addCriterion, KEY_ORDER);
}

function windowOf({ term, scope: { text } }: Statement): Window | undefined {
  const numbers = term.findChild('limit')?.children.map((operand) => {
    const value = constantOf(operand, text);
    if ((typeof value === 'bigint' || Number.isInteger(value)) && Number(value) >= 0) return Number(value);
    throw text.fault(`Expected an integer, 0 or more, but got ${describeValue(value)}`, operand);
  });
  if (!numbers) return undefined;
  const [count, start = 0] = numbers;
  return { start, end: start + count };
}

/** One page that reaches to the window's end, so that no more than that is sorted. */
function limited(filter: BaseFilter, window: Window | undefined): BaseFilter {
  return window ? new LimitFilter(filter, Math.min(Math.max(window.end, 1), Number.MAX_SAFE_INTEGER)) : filter;
}

function cut<T>(rows: T[], window: Window | undefined): T[] {
  return window ? rows.slice(window.start, window.end) : rows;
}

function withoutRepeats(rows: readonly Row[]): Row[] {
  const seen = new ValueMap<true>();
  return rows.filter((row) => !seen.get(row) && (seen.set(row, true), true));
}
