import { closeStatements, inOneString } from '../../syntax/printer.js';
import { writeDirectly } from './direct-writer.js';
import { writeGraph, type Written } from './graph-writer.js';
import { Notation } from './notation.js';
import { DEFAULT_LABEL, type SerializeOptions } from '../options.js';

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
  return inOneString(() => {
    const notation = notationFor(labels, options);
    const written = writeDirectly(values, labels, notation);
    return written ? textOf(written, notation) : writeGenerally(values, labels, options);
  }, 'write it with a ValueWriter');
}

function writeGenerally(values: readonly unknown[], labels: readonly string[], options: SerializeOptions): string {
  const notation = notationFor(labels, options);
  return textOf(writeGraph(values, labels, notation), notation);
}

function textOf({ statements, definitions }: Written, notation: Notation): string {
  return closeStatements(statements.concat(definitions, notation.takeShapeRules()), notation.options.pretty);
}

function notationFor(labels: readonly string[], options: SerializeOptions): Notation {
  const notation = new Notation(options);
  for (const label of labels) notation.reserve(label);
  return notation;
}
