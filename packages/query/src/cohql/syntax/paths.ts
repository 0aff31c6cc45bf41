import { describeValue } from '@trl/extractors';
import { Term, type IdentifierToken, type OPParser, type OPScanner } from '@trl/terms';

/**
 * Reads the path whose first name is already consumed, as `path(steps…)`. A step is a name or `call("total")`; the first
 * may also be `key(…)` or `value(…)`.
 */
export function readPath(parser: OPParser, first: IdentifierToken): Term {
  const { scanner } = parser;
  const root = rootNamed(scanner, first);
  const steps = [root ? readRoot(parser, root) : readStep(scanner, first)];
  while (scanner.advanceWhenMatching('.')) {
    const isPosition = /^\d+$/.test(scanner.current?.text ?? '');
    steps.push(isPosition ? Term.string(scanner.advance().text) : readStep(scanner, scanner.advanceName()));
  }
  return Term.compound('path', steps);
}

/** Whether `name`, which is already consumed, is `word` with brackets after it. */
export function isCallOf(scanner: OPScanner, name: IdentifierToken, word: string): boolean {
  return !name.quoted && scanner.matches('(') && scanner.table.fold(name.value) === word;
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
  return step.kind === 'compound' && step.functor !== 'call';
}

function readStep(scanner: OPScanner, name: IdentifierToken): Term {
  if (!scanner.matches('(')) return Term.string(name.value);
  if (rootNamed(scanner, name)) throw scanner.error(`${name.value}() can only start a path`, name);
  const nest = scanner.advance();
  if (nest.kind === 'nest' && nest.tokens.length === 0) return Term.compound('call', [Term.string(name.value)]);
  const hint = 'A method takes no arguments, and an aggregate belongs in select, having or order by';
  throw scanner.error(`${hint}, so there is no function ${describeValue(name.value)} here`, name);
}
