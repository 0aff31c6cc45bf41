// All code generation is here. `value[name]` in a shared function meets every name and every row shape, and is several
// times slower for it than `value.name` in a function of its own. So each shape of filter gets its own loop.
// Operands reach that loop as arguments, and names as JSON string literals, so users' text never becomes code.
import { ChainedExtractor, UniversalExtractor, isCollection, type Entry, type ValueExtractor } from '@trl/extractors';
import type { Matcher } from '../matchers/matcher.js';
import { partsOf, type ElementsNode, type Node } from '../nodes/node.js';

/** A sieve of `slots[from…to)`; or, without `slots`, of the slots `from…to` that are in use. */
type Loop = (
  values: readonly unknown[],
  slots: readonly number[] | undefined,
  from: number,
  to: number,
  kept: number[],
  count: number,
  args: readonly unknown[],
) => number;

/** A loop, and the arguments that make it test one filter. */
export interface Program {
  readonly loop: Loop;
  readonly args: readonly unknown[];
}

/** The engine does not optimise very long functions, so larger filters gain nothing. */
const MAX_ARGUMENTS = 96;
const MAX_SOURCE_LENGTH = 16_000;
const MAX_LOOPS = 500;
/** The first argument of a loop is the entries, by slot. */
const ENTRY = 'a0[slot]';
/** What stands for the entry while `row` is an element of a collection. */
const ENTRY_OF_ELEMENT = '({ key: null, value: row })';
/** Whether `owner` could be a Map, of any realm. For a plain row, the engine works this out once for its shape. */
const MAY_BE_MAP = '(owner.has !== undefined)';
const OPERATORS = { all: ' && ', any: ' || ', xor: ' !== ' };

/** By the source of their condition, the least recently used first. */
const loops = new Map<string, Loop>();
let isForbidden = false;

/** A loop that tests `node`. Undefined if it is too large, or the host forbids generating code. */
export function compileScan(node: Node, entries: readonly (Entry | undefined)[]): Program | undefined {
  if (isForbidden) return undefined;
  const args: unknown[] = [entries];
  const condition = conditionOf(node, ENTRY, (value) => nameOf(value, args.push(value) - 1), args);
  return args.length > MAX_ARGUMENTS || condition.length > MAX_SOURCE_LENGTH ? undefined : link(condition, args);
}

/** The name tells a number from the rest, so that the loop can keep it unboxed. */
function nameOf(argument: unknown, position: number): string {
  return `${typeof argument === 'number' ? 'n' : 'a'}${position}`;
}

/** Makes a value an argument of the loop, and gives its name there. */
type Bind = (value: unknown) => string;

function conditionOf(node: Node, entry: string, bind: Bind, args: readonly unknown[]): string {
  if (args.length > MAX_ARGUMENTS) return '';
  switch (node.kind) {
    case 'value':
      return leafOf(node.extractor, node.matcher, entry, bind);
    case 'all':
    case 'any':
    case 'xor': {
      const parts = partsOf(node).map((part) => conditionOf(part, entry, bind, args));
      return `(${parts.join(OPERATORS[node.kind]) || node.kind === 'all'})`;
    }
    case 'not':
      return `!${conditionOf(node.part, entry, bind, args)}`;
    case 'constant':
      return bind(node.value);
    case 'elements':
      return loopOver(node, entry, bind, args);
    case 'predicate':
      return `!!${bind(node.predicate)}(row, ${entry}.key)`;
    case 'custom':
      return `!!${bind(node.filter)}.evaluateEntry(${entry})`;
  }
}

function loopOver(node: ElementsNode, entry: string, bind: Bind, args: readonly unknown[]): string {
  const steps = stepsOf(node.extractor);
  const collection = steps.every(isPlainProperty)
    ? `(found = row, ${steps.map((step) => stepOf(step, bind)).join(', ')})`
    : `${bind(node.extractor)}.extractFromEntry(${entry})`;
  const decisive = node.quantifier === 'some';
  return `((rows) => {
    if (!Array.isArray(rows)) {
      if (!${bind(isCollection)}(rows)) return false;
      rows = Array.from(rows);
    }
    let owner, found;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i] ?? null;
      if (${conditionOf(node.part, ENTRY_OF_ELEMENT, bind, args)} === ${decisive}) return ${decisive};
    }
    return ${!decisive};
  })(${collection})`;
}

function leafOf(extractor: ValueExtractor, matcher: Matcher, entry: string, bind: Bind): string {
  const steps = stepsOf(extractor);
  const { shortcut } = matcher;
  const isWithin = shortcut && 'min' in shortcut && boundsOf(shortcut.min, shortcut.max, bind);
  // The comment gives each kind of matcher a loop of its own.
  let test =
    shortcut && 'same' in shortcut
      ? `found === ${bind(shortcut.same)}`
      : `/* ${matcher.kind} */ ${bind(matcher)}.passes(found)`;
  if (isWithin && shortcut.areDates) test = `found instanceof Date ? (found = found.getTime(), ${isWithin}) : ${test}`;
  if (!steps.every(isPlainProperty)) return `(found = ${bind(extractor)}.extractFromEntry(${entry}), ${test})`;
  const reads = steps.map((step) => stepOf(step, bind));
  if (!isWithin || shortcut.areDates) return `(found = row, ${reads.join(', ')}, ${test})`;
  // A number is tested before it meets the other values that a step may give, which would make the engine box it.
  const isNumber = `(owner = found) !== null && typeof (found = ${readOf(steps.at(-1)!.property!)}) === "number" && !${MAY_BE_MAP}`;
  return `(${['found = row', ...reads.slice(0, -1)].join(', ')},
    ${isNumber} ? ${isWithin} : (found = owner, ${reads.at(-1)}, ${test}))`;
}

function boundsOf(min: number, max: number, bind: Bind): string {
  if (max === Infinity) return `found >= ${bind(min)}`;
  return min === -Infinity ? `found <= ${bind(max)}` : `((found >= ${bind(min)}) & (found <= ${bind(max)})) === 1`;
}

function readOf(name: string): string {
  return `owner[${JSON.stringify(name)}]`;
}

function stepsOf(extractor: ValueExtractor): readonly ValueExtractor[] {
  return extractor instanceof ChainedExtractor ? extractor.extractors : [extractor];
}

function isPlainProperty(step: ValueExtractor): step is UniversalExtractor {
  return step instanceof UniversalExtractor && step.property !== null && !(step.property in Object.prototype);
}

/** Reads a field that is plainly there or plainly missing, and leaves the rest to the extractor. */
function stepOf(step: UniversalExtractor, bind: Bind): string {
  const isMissing = ['found === undefined', ...step.methods.map((name) => `${readOf(name)} === undefined`)].join(
    ' && ',
  );
  const slowly = `${bind(step)}.extract(owner)`;
  return `found = (owner = found) == null ? null
    : (found = ${readOf(step.property!)}, ${MAY_BE_MAP}) ? ${slowly}
    : found !== undefined && typeof found !== "function" ? found
    : ${isMissing} ? null : ${slowly}`;
}

function link(condition: string, args: readonly unknown[]): Program | undefined {
  const loop = loops.get(condition) ?? generate(condition, args);
  if (!loop) return undefined;
  loops.delete(condition);
  loops.set(condition, loop);
  if (loops.size > MAX_LOOPS) loops.delete(loops.keys().next().value!);
  return { loop, args };
}

function generate(condition: string, args: readonly unknown[]): Loop | undefined {
  const bindings = args.map(
    (argument, i) => `const ${nameOf(argument, i)} = ${typeof argument === 'number' ? '+' : ''}args[${i}];`,
  );
  const body = `"use strict";
    ${bindings.join(' ')}
    let owner, found;
    if (slots === undefined) {
      for (let slot = from | 0, end = to | 0; slot < end; slot++) {
        const row = values[slot];
        if (row !== undefined && ${condition}) kept[count++] = slot;
      }
    } else {
      for (let i = from | 0, end = to | 0; i < end; i++) {
        const slot = slots[i], row = values[slot];
        if (${condition}) kept[count++] = slot;
      }
    }
    return count;`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    return new Function('values', 'slots', 'from', 'to', 'kept', 'count', 'args', body) as Loop;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    isForbidden = true;
    return undefined;
  }
}
