import { closeStatements, inOneString } from '../syntax/printer.js';
import { spellLabels } from '../syntax/spelling.js';
import { writeDirectly } from './direct-writer.js';
import { writeGraph } from './graph-writer.js';
import { Notation } from './notation.js';
import { DEFAULT_LABEL, type SerializeOptions } from './options.js';

/** Writes a value as a TRL document, keeping Dates, Maps, bigints, mapped classes, shared references and cycles. */
export function serialize(value: unknown, options: SerializeOptions = {}): string {
  return writeDocument([value], [options.label ?? DEFAULT_LABEL], options);
}

/** Writes several values in one document, each under its key as the label. What they share is written once. */
export function serializeAll(datasets: object, options: Omit<SerializeOptions, 'label'> = {}): string {
  if (Symbol.iterator in Object(datasets) || typeof datasets !== 'object' || datasets === null) {
    throw new TypeError('serializeAll takes an object whose keys are the labels');
  }
  return writeDocument(Object.values(datasets), Object.keys(datasets), options);
}

/** @internal `serialize` without its direct path, for the tests that compare the two. */
export function serializeGenerally(value: unknown, options: SerializeOptions = {}): string {
  return writeGenerally([value], [options.label ?? DEFAULT_LABEL], options);
}

function writeDocument(values: readonly unknown[], labels: readonly string[], options: SerializeOptions): string {
  const prefixes = labels.map((label) => spellLabels([label]));
  return inOneString(() => {
    const notation = notationFor(labels, options);
    const terms = writeDirectly(values, notation);
    if (!terms) return writeGenerally(values, labels, options);
    const statements = terms.map((term, i) => prefixes[i] + term);
    return closeStatements(statements.concat(notation.takeShapeRules()), options.pretty);
  }, 'write it with a ValueWriter');
}

function writeGenerally(values: readonly unknown[], labels: readonly string[], options: SerializeOptions): string {
  const notation = notationFor(labels, options);
  const { statements, definitions } = writeGraph(values, labels, notation);
  return closeStatements(statements.concat(definitions, notation.takeShapeRules()), options.pretty);
}

function notationFor(labels: readonly string[], options: SerializeOptions): Notation {
  const notation = new Notation(options);
  for (const label of labels) notation.reserve(label);
  return notation;
}
