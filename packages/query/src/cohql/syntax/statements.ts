import { Term, type OPScanner } from '@trl/terms';
import type { CohqlParser } from './parser.js';

/** Each of these is worked out for every entry, so their number bounds the memory that a row takes. */
export const MAX_COLUMNS = 1000;
const MAX_KEYS = 100;

/** Words that may follow the name of a table in SQL. Taken for an alias, they would put the blame on the next word. */
const NOT_ALIASES = ['set', 'offset', 'join', 'union'];

/** Whether the text is a statement. `update` and `trace` could also be properties that start a condition. */
export function startsStatement({ scanner }: CohqlParser): boolean {
  const openings = [
    'select',
    'insert into',
    'delete from',
    'drop index',
    'explain plan',
    'create index',
    'create unique',
    'create text',
  ];
  if (openings.some((words) => scanner.matches(words))) return true;
  const next = scanner.matches('update') || scanner.matches('trace') ? scanner.peekNext() : undefined;
  return next?.kind === 'identifier' && !next.definition?.infix && !isCondition(scanner);
}

/** In `update search 'x'`, the first word is a property, and in `update search set …` the second is a cache. */
function isCondition({ text }: OPScanner): boolean {
  return /^\s*\w+\s+(?:not\s+)?(?:starts\s+with\b(?!\s+set\b)|search\s*['"?:(])/i.test(text);
}

/** Reads the whole text as what follows `order by`. */
export function readOrder(parser: CohqlParser): Term {
  const criteria = readList(parser, MAX_KEYS, () => readCriterion(parser, parser.expression()));
  if (!parser.scanner.isEnd()) throw parser.scanner.expected("asc, desc, nulls, ',' or the end of the text");
  return Term.compound('orderBy', criteria);
}

/** Reads the whole text as one statement: a compound whose children are its clauses. */
export function readStatement(parser: CohqlParser): Term {
  const statement = parser.placed(() => readAny(parser));
  parser.scanner.advanceWhenMatching(';');
  if (!parser.scanner.isEnd()) throw parser.scanner.expected('the end of the statement');
  return statement;
}

function readAny(parser: CohqlParser): Term {
  const take = (words: string): boolean => parser.scanner.advanceWhenMatching(words);
  if (take('insert')) return readInsert(parser);
  if (take('create')) return readIndexes(parser, 'createIndex', ['unique', 'text'].filter(take));
  if (take('drop')) return readIndexes(parser, 'dropIndex', []);
  const inspection = ['explain', 'trace'].find(take);
  if (inspection === 'explain') parser.scanner.advance('plan for');
  if (inspection) return Term.compound(inspection, [readSearch(parser, 'select, update or delete')]);
  return readSearch(parser, 'select, insert, update, delete, create index, drop index, explain plan for or trace');
}

/** Reads one of the statements that have a where clause. */
function readSearch(parser: CohqlParser, expected: string): Term {
  const { scanner } = parser;
  if (scanner.advanceWhenMatching('select')) return readSelect(parser);
  if (scanner.advanceWhenMatching('update')) return readUpdate(parser);
  if (!scanner.advanceWhenMatching('delete')) throw scanner.expected(expected);
  return readDelete(parser);
}

function readDelete(parser: CohqlParser): Term {
  parser.scanner.advance('from');
  const source = readSource(parser);
  // An alias is of no use without a condition, and one word left over must not empty the cache.
  if (source.length > 1 && !parser.scanner.matches('where')) {
    throw parser.error("Expected 'where', or an alias with 'where' after it,", source.children[1]);
  }
  return Term.compound('delete', [source, ...readWhere(parser)]);
}

function readSelect(parser: CohqlParser): Term {
  const { scanner } = parser;
  const clauses: Term[] = [];
  if (!scanner.advanceWhenMatching('*')) {
    if (scanner.advanceWhenMatching('distinct')) clauses.push(Term.compound('distinct'));
    clauses.push(Term.compound('columns', readList(parser, MAX_COLUMNS, readColumn)));
  }
  scanner.advance('from');
  clauses.push(
    readSource(parser),
    ...readWhere(parser),
    ...readClause(parser, 'group by', 'groupBy', () => readList(parser, MAX_KEYS, () => parser.expression())),
    ...readClause(parser, 'having', 'having', () => [parser.expressionWithAggregates()]),
    ...readClause(parser, 'order by', 'orderBy', () =>
      readList(parser, MAX_KEYS, () => readCriterion(parser, parser.expressionWithAggregates())),
    ),
    ...readClause(parser, 'limit', 'limit', () => readLimit(parser)),
  );
  return Term.compound('select', clauses);
}

function readColumn(parser: CohqlParser): Term {
  const item = parser.expressionWithAggregates();
  return Term.compound('column', parser.scanner.advanceWhenMatching('as') ? [item, readColumnName(parser)] : [item]);
}

function readColumnName(parser: CohqlParser): Term {
  const next = parser.scanner.current;
  if (next?.kind !== 'literal' || next.type !== 'string') return parser.name('a name');
  return parser.placed(() => (parser.scanner.advance(), Term.string(next.value)));
}

/** Reads what follows the item that is sorted by. */
function readCriterion({ scanner }: CohqlParser, item: Term): Term {
  const take = (word: string): boolean => scanner.advanceWhenMatching(word);
  const direction = ['asc', 'desc'].find(take) ?? 'asc';
  if (!take('nulls')) return Term.compound(direction, [item]);
  const end = ['first', 'last'].find(take);
  if (!end) throw scanner.expected("'first' or 'last'");
  return Term.compound(direction, [item, Term.identifier(end === 'first' ? 'nullsFirst' : 'nullsLast')]);
}

function readLimit(parser: CohqlParser): Term[] {
  const count = parser.expression();
  return parser.scanner.advanceWhenMatching('offset') ? [count, parser.expression()] : [count];
}

function readInsert(parser: CohqlParser): Term {
  parser.scanner.advance('into');
  const clauses = [Term.compound('from', [parser.name('the name of a cache')])];
  for (const word of ['key', 'value']) {
    parser.scanner.advance(word);
    clauses.push(Term.compound(word, [parser.expression()]));
  }
  return Term.compound('insert', clauses);
}

function readUpdate(parser: CohqlParser): Term {
  const source = readSource(parser);
  parser.scanner.advance('set');
  const assignments = Term.compound('assignments', readList(parser, MAX_COLUMNS, readAssignment));
  return Term.compound('update', [source, assignments, ...readWhere(parser)]);
}

function readAssignment(parser: CohqlParser): Term {
  // No operator binds this tightly, so the `=` is left.
  const target = parser.expression(Infinity);
  parser.scanner.advance('=');
  return Term.compound('assign', [target, parser.expression()]);
}

function readIndexes(parser: CohqlParser, functor: string, kinds: readonly string[]): Term {
  parser.scanner.advance('index on');
  const source = Term.compound('from', [parser.name('the name of a cache')]);
  const paths = Term.compound('paths', readList(parser, MAX_KEYS, readIndexed));
  return Term.compound(functor, [source, paths, ...kinds.map((kind) => Term.compound(kind))]);
}

/** Reads a path, or several in brackets for one compound index. */
function readIndexed(parser: CohqlParser): Term {
  const { scanner } = parser;
  if (!scanner.matches('(')) return parser.expression();
  return parser.placed(() => {
    scanner.pushStream(scanner.advance());
    const paths = readList(parser, MAX_KEYS, () => parser.expression());
    scanner.popStream();
    return paths.length === 1 ? paths[0] : Term.compound('tuple', paths);
  });
}

/** Reads the name of a cache, and its alias if it has one. */
function readSource(parser: CohqlParser): Term {
  const { scanner } = parser;
  const cache = parser.name('the name of a cache');
  const next = scanner.current;
  const isAlias = next?.kind === 'identifier' && !next.definition && !NOT_ALIASES.some((word) => scanner.matches(word));
  const hasAlias = scanner.advanceWhenMatching('as') || isAlias;
  return Term.compound('from', hasAlias ? [cache, parser.name('an alias')] : [cache]);
}

function readWhere(parser: CohqlParser): Term[] {
  return readClause(parser, 'where', 'where', () => [parser.expression()]);
}

/** The clause that starts with `words`, in an array that is empty if the clause is not there. */
function readClause(parser: CohqlParser, words: string, functor: string, read: () => Term[]): Term[] {
  if (!parser.scanner.matches(words)) return [];
  return [parser.placed(() => (parser.scanner.advance(), Term.compound(functor, read())))];
}

function readList(parser: CohqlParser, maxLength: number, readItem: (parser: CohqlParser) => Term): Term[] {
  const items: Term[] = [];
  do {
    if (items.length === maxLength) throw parser.scanner.error(`This clause may have at most ${maxLength} items`);
    items.push(readItem(parser));
  } while (parser.scanner.advanceWhenMatching(','));
  return items;
}
