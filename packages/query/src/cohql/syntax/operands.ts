import { describeValue } from '@trl/extractors';
import {
  Term,
  type IdentifierToken,
  type LiteralToken,
  type OPParser,
  type OPScanner,
  type OPToken,
  type Token,
} from '@trl/terms';
import { isCallOf, readPair, readPath, takesArguments } from './paths.js';

/** Reads what starts with a literal, or with a name that is no keyword. */
export function readOperand(parser: OPParser, token: LiteralToken | IdentifierToken): Term {
  if (token.kind === 'literal') return token.type === 'string' ? Term.string(token.value) : readNumber(parser, token);
  const quantifier = ['some', 'every'].find((word) => takesArguments(parser.scanner, token, word));
  if (quantifier) return readPair(parser, quantifier, 'lines, qty > 1');
  if (!isCallOf(parser.scanner, token, 'date')) return readPath(parser, token);
  return Term.compound('date', [readGroup(parser, parser.scanner.advance())]);
}

function readNumber({ scanner }: OPParser, token: LiteralToken): Term {
  const isInteger = /^\d+$/.test(token.value);
  if (token.suffix === 'l' && !isInteger) throw scanner.error('Only an integer can have the suffix l', token);
  return Term.number(isInteger && (token.suffix === 'd' || token.suffix === 'f') ? `${token.value}.0` : token.value);
}

/** Reads the one expression in a pair of brackets. */
export function readGroup(parser: OPParser, nest: Token): Term {
  parser.scanner.pushStream(nest);
  const term = parser.expression();
  parser.scanner.popStream();
  return term;
}

/** Reads `?1` or `:name`, whose sign is already consumed. */
export function readBinding({ scanner }: OPParser, sign: OPToken): Term {
  const next = scanner.current;
  const touches = next?.offset === sign.offset + 1;
  if (touches && sign.text === ':') return Term.compound('binding', [Term.string(scanner.advanceName().value)]);
  if (touches && /^[1-9]\d*$/.test(next.text)) return Term.compound('binding', [Term.number(scanner.advance().text)]);
  throw scanner.error('Expected a binding such as ?1 or :name', sign);
}

/** Reads `{ name: value, … }`. */
export function readObject(parser: OPParser, nest: Token): Term {
  const { scanner } = parser;
  const members = new Map<string, Term>();
  scanner.pushStream(nest);
  while (!scanner.isEnd()) {
    if (members.size > 0) scanner.advance(',');
    const isString = scanner.current?.kind === 'literal' && scanner.current.type === 'string';
    const name = isString ? (scanner.advance() as LiteralToken) : scanner.advanceName();
    if (members.has(name.value)) throw scanner.error(`The member ${describeValue(name.value)} is given twice`, name);
    scanner.advance(':');
    members.set(name.value, parser.expression());
  }
  scanner.popStream();
  return Term.compound('object', members.values(), [...members.keys()]);
}

/** Reads `sum(path)` and its like, or a path if no bracket follows the word. `count(*)` is `count(all)`. */
export function readAggregate(parser: OPParser, word: OPToken): Term {
  const { scanner } = parser;
  if (!scanner.matches('(')) return readPath(parser, word as IdentifierToken);
  scanner.pushStream(scanner.advance());
  const args: Term[] = [];
  if (word.name === 'count' && scanner.advanceWhenMatching('*')) args.push(Term.identifier('all'));
  else if (takeDistinct(scanner)) args.push(Term.compound('distinct', [parser.expression()]));
  else if (word.name !== 'count' || !scanner.isEnd()) args.push(parser.expression());
  scanner.popStream();
  return Term.compound(word.name!, args);
}

/** `distinct` is also a name, as in `count(distinct)`, `count(distinct.a)` and `count(distinct())`. */
function takeDistinct(scanner: OPScanner): boolean {
  const next = scanner.matches('distinct') ? scanner.peekNext() : undefined;
  const isOperand =
    next?.kind === 'nest' ? next.tokens.length > 0 : next?.kind === 'identifier' || next?.kind === 'literal';
  return isOperand && scanner.advanceWhenMatching('distinct');
}
