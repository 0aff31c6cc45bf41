import { cite, SerializationError } from '../../errors.js';
import { parseDocument, Parser } from '../../syntax/parser.js';
import { StatementFinder } from '../../syntax/statement-finder.js';
import { isBuiltInName } from '../built-ins.js';
import { DirectReader, type LazyDefinition } from './direct-reader.js';
import { GIVE_UP, isGivingUp } from '../giving-up.js';
import { DEFAULT_LABEL, type DeserializeOptions } from '../options.js';
import { RuleBook } from './rule-book.js';
import { readTerms } from './term-reader.js';

/** Reads the value that a TRL document has under a label. Only mapped classes are constructed. */
export function deserialize<Value = unknown>(text: string, options: DeserializeOptions = {}): Value {
  try {
    return deserializeDirectly(text, options) as Value;
  } catch (error) {
    if (!isGivingUp(error)) throw error;
  }
  return deserializeGenerally(text, options) as Value;
}

/** @internal `deserialize` without its direct path. */
export function deserializeGenerally(text: string, options: DeserializeOptions = {}): unknown {
  const label = options.label ?? DEFAULT_LABEL;
  const document = parseDocument(text, options);
  const rules = new RuleBook(options);
  for (const rule of document.rules) rules.add(rule);
  const terms = document.statements.filter(({ labels }) => labels.includes(label)).map(({ term }) => term);
  if (terms.length === 0) throw new SerializationError(`The document has no statement with the label ${cite(label)}`);
  return readTerms(terms, label, rules);
}

/** Rules may follow their uses, so a first pass finds them, skipping over the root and the definitions. */
function deserializeDirectly(text: string, options: DeserializeOptions): unknown {
  const rules = new RuleBook(options);
  if (!DirectReader.suits(rules)) throw GIVE_UP;
  const parser = new Parser(text, options);
  const finder = new StatementFinder(options.rawStrings);
  const lastEnd = text.lastIndexOf(';') + 1;
  let definitions: Map<string, LazyDefinition> | undefined;
  let rootOffset: number | undefined;

  while (!parser.isEnd()) {
    const start = parser.offset;
    const isRoot = parser.labels().includes(options.label ?? DEFAULT_LABEL);
    const name = isRoot || parser.offset > start ? undefined : parser.identifier();
    if (isRoot) {
      if (rootOffset !== undefined) throw GIVE_UP;
      rootOffset = parser.offset;
    } else if (name !== undefined && parser.take('=>')) {
      if (isBuiltInName(name) || definitions?.has(name)) throw GIVE_UP;
      (definitions ??= new Map()).set(name, { offset: parser.offset, state: 'unread', value: undefined });
    } else {
      parser.offset = start;
      const statement = parser.statement();
      if (statement?.kind === 'rule') rules.add(statement);
      continue;
    }
    // With one `;` left there is nothing to look for: reading the term shows whether that one closes it.
    const isLast = text.indexOf(';', parser.offset) === lastEnd - 1;
    parser.offset = isLast ? lastEnd : finder.findEnd(text, parser.offset);
    if (parser.offset <= start) throw GIVE_UP;
  }
  if (rootOffset === undefined || !DirectReader.suits(rules)) throw GIVE_UP;

  parser.offset = rootOffset;
  const value = new DirectReader(rules, definitions).read(parser);
  for (const { state, offset } of definitions?.values() ?? []) {
    if (state === 'read') continue;
    parser.offset = offset;
    parser.term();
    parser.endStatement();
  }
  return value;
}
