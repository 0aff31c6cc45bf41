import { describeValue } from '@trl/extractors';
import { Term, type IdentifierToken, type OPParser, type OPScanner } from '@trl/terms';

/**
 * Reads the path whose first name is already consumed, as `path(steps…)`. A step is a name, `call("total")` or
 * `each(…)`; the first may also be `key(…)` or `value(…)`.
 */
export function readPath(parser: OPParser, first: IdentifierToken): Term {
  const { scanner } = parser;
  const root = rootNamed(scanner, first);
  const steps = [root ? readRoot(parser, root) : readStep(parser, first)];
  while (scanner.advanceWhenMatching('.')) {
    const isPosition = /^\d+$/.test(scanner.current?.text ?? '');
    steps.push(isPosition ? Term.string(scanner.advance().text) : readStep(parser, scanner.advanceName()));
  }
  return Term.compound('path', steps);
}

/** Whether `name`, which is already consumed, is `word` with brackets after it. */
export function isCallOf(scanner: OPScanner, name: IdentifierToken, word: string): boolean {
  return !name.quoted && scanner.matches('(') && scanner.table.fold(name.value) === word;
}

/** The same, with something in the brackets. Empty ones call a method of that name. */
export function takesArguments(scanner: OPScanner, name: IdentifierToken, word: string): boolean {
  return isCallOf(scanner, name, word) && scanner.current?.kind === 'nest' && scanner.current.tokens.length > 0;
}

/** Reads the brackets after `some`, `every` or `each`. */
export function readPair(parser: OPParser, word: string, example: string): Term {
  const nest = parser.scanner.advance();
  const pair = parser.list(nest);
  if (pair.length === 2) return Term.compound(word, pair);
  throw parser.scanner.error(`Expected two arguments, as in ${word}(${example})`, nest);
}

function rootNamed(scanner: OPScanner, name: IdentifierToken): string | undefined {
  return ['key', 'value'].find((word) => isCallOf(scanner, name, word));
}

function readRoot(parser: OPParser, root: string): Term {
  const nest = parser.scanner.advance();
  const inner = parser.list(nest);
  const isPlainPath = (term: Term): boolean =>
    term.kind === 'compound' && term.functor === 'path' && !isRoot(term.children[0]);
  if (inner.length <= 1 && inner.every(isPlainPath)) return Term.compound(root, inner);
  throw parser.scanner.error(`Expected nothing or one path in ${root}(…)`, nest);
}

/** Whether a step is `key(…)` or `value(…)`. */
export function isRoot(step: Term): boolean {
  return step.kind === 'compound' && (step.functor === 'key' || step.functor === 'value');
}

function readStep(parser: OPParser, name: IdentifierToken): Term {
  const { scanner } = parser;
  if (!scanner.matches('(')) return Term.string(name.value);
  if (takesArguments(scanner, name, 'each')) return readPair(parser, 'each', 'lines, sku');
  if (rootNamed(scanner, name)) throw scanner.error(`${name.value}() can only start a path`, name);
  const nest = scanner.advance();
  if (nest.kind === 'nest' && nest.tokens.length === 0) return Term.compound('call', [Term.string(name.value)]);
  if (['lower', 'upper'].includes(scanner.table.fold(name.value))) {
    throw scanner.error(
      `There is no function ${describeValue(name.value)}: to ignore case, write name ilike 'ash'`,
      name,
    );
  }
  const hint = 'A method takes no arguments, and an aggregate belongs in select, having or order by';
  throw scanner.error(`${hint}, so there is no function ${describeValue(name.value)} here`, name);
}
