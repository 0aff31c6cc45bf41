import { Term, TokenTable, type OPParser } from '@trl/terms';
import { readAggregate, readBinding, readGroup, readObject } from './operands.js';
import { POWER } from './powers.js';
import { asSubject } from './text-tests.js';

/** These are keywords only before a bracket, in the clauses that can hold an aggregate. */
export const AGGREGATES: readonly string[] = ['count', 'sum', 'avg', 'min', 'max'];

const CONSTANTS = { true: 'true', false: 'false', null: 'null', nan: 'NaN', infinity: 'Infinity' };
const CLAUSES = ['select', 'from', 'as', 'where', 'group by', 'having', 'order by', 'limit'];

/** CohQL's operators and reserved words. Its other words are keywords only where a statement expects them. */
export const TOKEN_TABLE = createTable();

/** The words of CohQL, for completion. */
export const KEYWORDS: readonly string[] = Object.freeze(
  [
    ...CLAUSES.flatMap((clause) => clause.split(' ')),
    ...Object.keys(CONSTANTS),
    ...AGGREGATES,
    ...'all and any between contains date escape ilike in is key like not or value xor'.split(' '),
    ...'case each every first ignoring last nulls search some starts text unique with'.split(' '),
    ...'asc create delete desc distinct drop explain for index insert into offset on plan set trace update'.split(' '),
  ]
    .filter((word, i, words) => words.indexOf(word) === i)
    .sort(),
);

function createTable(): TokenTable {
  const table = new TokenTable({ ignoreCase: true })
    .infix('or', POWER.or, 'any', 'flat')
    .infix('xor', POWER.xor, 'xor', 'flat')
    .infix('and', POWER.and, 'all', 'flat')
    .prefix('not', POWER.not)
    .infix('=', POWER.comparison, 'equal', 'none')
    .infix('<>', POWER.comparison, 'notEqual', 'none')
    .infix('<', POWER.comparison, 'less', 'none')
    .infix('<=', POWER.comparison, 'lessEqual', 'none')
    .infix('>', POWER.comparison, 'greater', 'none')
    .infix('>=', POWER.comparison, 'greaterEqual', 'none')
    .infix('contains', POWER.comparison, 'contains', 'none')
    .infix('+', POWER.sum, 'add')
    .infix('-', POWER.sum, 'subtract')
    .infix('*', POWER.product, 'multiply')
    .infix('/', POWER.product, 'divide')
    .infix('%', POWER.product, 'remainder')
    .define('-', { prefix: (parser) => readSigned(parser, '-') })
    .define('+', { prefix: (parser) => readSigned(parser, '+') })
    .define('?', { prefix: asSubject(readBinding) })
    .define(':', { prefix: asSubject(readBinding) })
    .define('(', { prefix: asSubject(readGroup) })
    .define('[', { prefix: (parser, nest) => Term.list(parser.list(nest)) })
    .define('{', { prefix: readObject });

  const aliases = { '||': 'or', '^^': 'xor', '&&': 'and', '!': 'not', '==': '=', is: '=', '!=': '<>', 'is not': '<>' };
  for (const [alias, name] of Object.entries(aliases)) table.alias(alias, name);

  const defineTest = (name: string, functor: string, read: (parser: OPParser) => Term[]): void => {
    const power = POWER.comparison;
    table.define(name, { power, infix: (parser, _token, left) => Term.compound(functor, [left, ...read(parser)]) });
  };
  for (const [name, read] of Object.entries({ between: readBounds, in: readValues, like: readLike, ilike: readLike })) {
    defineTest(name, name, read);
    defineTest(`not ${name}`, `not${name[0].toUpperCase()}${name.slice(1)}`, read);
  }
  defineTest('contains all', 'containsAll', readValues);
  defineTest('contains any', 'containsAny', readValues);

  for (const [word, name] of Object.entries(CONSTANTS)) table.define(word, { prefix: () => Term.identifier(name) });
  for (const word of AGGREGATES) table.define(word, { prefix: asSubject(readAggregate) });
  for (const clause of CLAUSES) {
    table.define(clause, {
      prefix: ({ scanner }, token) => {
        const hint = clause.includes(' ') ? '' : ' (a property of that name goes in backticks)';
        throw scanner.error(`Expected an expression but found the keyword '${clause}'${hint}`, token);
      },
    });
  }
  return table;
}

function readSigned(parser: OPParser, sign: '+' | '-'): Term {
  const operand = parser.expression(POWER.sign);
  if (operand.isNumber() && /^\d/.test(operand.functor)) return Term.number(sign + operand.functor);
  return Term.compound('multiply', [Term.number(`${sign}1`), operand]);
}

function readBounds(parser: OPParser): Term[] {
  const low = parser.expression(POWER.comparison);
  parser.scanner.advance('and');
  return [low, parser.expression(POWER.comparison)];
}

/** Here round brackets make a list, even of one value or none. */
function readValues(parser: OPParser): Term[] {
  const { scanner } = parser;
  return [scanner.matches('(') ? Term.list(parser.list(scanner.advance())) : parser.expression(POWER.comparison)];
}

function readLike(parser: OPParser): Term[] {
  const pattern = parser.expression(POWER.comparison);
  return parser.scanner.advanceWhenMatching('escape') ? [pattern, parser.expression(POWER.comparison)] : [pattern];
}
