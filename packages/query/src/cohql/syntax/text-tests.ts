import { Term, type OPParser, type Token } from '@trl/terms';
import { POWER } from './powers.js';

/** A parser that can be told where a term stood. By itself it notes only the outermost term of an operand. */
interface PlacingParser extends OPParser {
  place(term: Term, token: Token): Term;
}

/**
 * Reads an operand as `read` does, and then the `search` or `starts with` that it may be the subject of. These are
 * looked for after an operand, where no name can stand. In the token table, their words would be reserved.
 */
export function asSubject<T extends Token>(read: (parser: OPParser, token: T) => Term): typeof read {
  return (parser, token) => withTextTest(parser as PlacingParser, read(parser, token), token);
}

function withTextTest(parser: PlacingParser, operand: Term, start: Token): Term {
  const { scanner } = parser;
  if (scanner.current?.kind !== 'identifier') return operand;
  const isNegated = scanner.current.name === 'not';
  const word = isNegated ? scanner.peekNext() : scanner.current;
  if (!['search', 'starts'].includes(scanner.table.fold(word?.text ?? ''))) return operand;
  if (isNegated) scanner.advance();
  const isSearch = scanner.advanceWhenMatching('search');
  if (!isSearch) scanner.advance('starts with');
  const text = parser.expression(POWER.comparison);
  const functor = isSearch ? 'search' : scanner.advanceWhenMatching('ignoring case') ? 'istartsWith' : 'startsWith';
  const test = parser.place(Term.compound(functor, [parser.place(operand, start), text]), word!);
  return isNegated ? Term.compound('not', [test]) : test;
}
