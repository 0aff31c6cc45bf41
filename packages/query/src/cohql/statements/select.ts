import { Cache } from '@trl/cache';
import { KEY_ORDER, ValueMap, describeValue, type Entry, type ValueExtractor } from '@trl/extractors';
import { Filters, LimitFilter, type BaseFilter } from '@trl/filters';
import type { Term } from '@trl/terms';
import type { Call } from '../meaning/call.js';
import { conditionOf } from '../meaning/conditions.js';
import { orderOf } from '../meaning/orders.js';
import { isAggregate, isPath } from '../meaning/scope.js';
import { constantOf } from '../meaning/values.js';
import { Columns, type Row } from './columns.js';
import { Grouping } from './grouping.js';
import { whereOf, type Action, type Search, type Statement } from './statement.js';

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
  const { term, scope } = statement;
  const toRow = columns?.rowMaker(scope) ?? ((entry: Entry) => entry.value);
  const windowFor = windowOf(statement);
  const conditionFor = whereOf(statement);
  const clause = term.findChild('orderBy');
  const order = clause && orderOf(clause, (item) => scope.extractorOf(columns?.resolve(item) ?? item));
  const run: Action<unknown[]> = (cache, call) => {
    const window = windowFor(call);
    const entries = cache.entrySet(call.time.bound(limited(conditionFor(call), window)), order);
    return rowsOf(cut(entries, window), toRow, call);
  };
  return { filterFor: (call) => limited(conditionFor(call), windowFor(call)), order, run };
}

/** With `byColumns`, the columns themselves are the keys: that is what a plain `distinct` is. */
function selectGroups(statement: Statement, columns: Columns, byColumns: boolean): Search {
  const { term, scope } = statement;
  const groups = new Grouping(byColumns ? columns.items : keysOf(statement, columns), scope);
  const toRow = columns.rowMaker(groups);
  const filterFor = whereOf(statement);
  const condition = term.findAttribute('having');
  const extractorOf = (item: Term): ValueExtractor =>
    groups.extractorOf(groups.hasKey(item) ? item : columns.resolve(item));
  const havingFor = condition ? conditionOf(condition, { text: scope.text, extractorOf }) : () => Filters.always();
  const clause = term.findChild('orderBy');
  const written = clause ? orderOf(clause, (item) => groups.extractorOf(columns.resolve(item))) : KEY_ORDER;
  const order = groups.keyReaders.reduce((ties, key) => ties.thenBy(key), written);
  const windowFor = windowOf(statement);
  const mayRepeat = !byColumns && term.findChild('distinct') !== undefined;
  const groupsOf = groups.finder();
  const isOneRow = !condition && groups.keyReaders.length === 0;

  const run: Action<Row[]> = (cache, call) => {
    const [having, window] = [havingFor(call), windowFor(call)];
    const found = groupsOf(cache, call.time.bound(filterFor(call)));
    if (isOneRow) return cut([toRow({ key: 0, value: found[0] })], window);
    // The groups are entries in their turn, so that the one engine filters, sorts and limits them.
    const table = new Cache({ freeze: false });
    found.forEach((group, i) => table.put(i, group));
    const entries = table.entrySet(call.time.bound(mayRepeat ? having : limited(having, window)), order);
    return mayRepeat
      ? cut(withoutRepeats(rowsOf(entries, toRow, call)), window)
      : rowsOf(cut(entries, window), toRow, call);
  };
  return { filterFor, run };
}

/** A name in `group by` is a column's alias, unless that column is grouped by already. A number is its position. */
function keysOf({ term, scope }: Statement, columns: Columns): Term[] {
  const written = term.findChild('groupBy')?.children ?? [];
  return written.map((key) => {
    const item = columns.resolve(key);
    if (isPath(key)) return isPath(item) && !written.some((other) => other.termEqual(item)) ? item : key;
    if (isAggregate(item)) throw scope.text.fault('Entries cannot be grouped by an aggregate', key);
    return item;
  });
}

function windowOf({ term, scope: { text } }: Statement): (call: Call) => Window | undefined {
  const [countFor, startFor] = (term.findChild('limit')?.children ?? []).map((operand) => {
    const constant = constantOf(operand, text);
    return (call: Call): number => {
      const value = constant(call);
      if ((typeof value === 'bigint' || Number.isInteger(value)) && Number(value) >= 0) return Number(value);
      throw text.fault(`Expected an integer, 0 or more, but got ${describeValue(value)}`, operand);
    };
  });
  if (!countFor) return () => undefined;
  return (call) => {
    const count = countFor(call);
    const start = startFor ? startFor(call) : 0;
    return { start, end: start + count };
  };
}

/** One page that reaches to the window's end, so that no more than that is sorted. */
function limited(filter: BaseFilter, window: Window | undefined): BaseFilter {
  return window ? new LimitFilter(filter, Math.min(Math.max(window.end, 1), Number.MAX_SAFE_INTEGER)) : filter;
}

function cut<T>(rows: T[], window: Window | undefined): T[] {
  return window ? rows.slice(window.start, window.end) : rows;
}

function rowsOf<T>(entries: readonly Entry[], toRow: (entry: Entry) => T, { time }: Call): T[] {
  return entries.map((entry) => (time.tick(), toRow(entry)));
}

function withoutRepeats(rows: readonly Row[]): Row[] {
  const seen = new ValueMap<true>();
  return rows.filter((row) => !seen.get(row) && (seen.set(row, true), true));
}
