// All code generation is here. `value[name]` in a shared function meets every name and every row shape, and is several
// times slower for it than `value.name` in a function of its own. So each shape of filter gets its own loop.
// Operands reach that loop as arguments, and names as JSON string literals, so users' text never becomes code.
import { ChainedExtractor, UniversalExtractor, type Entry, type ValueExtractor } from '@trl/extractors';
import type { Matcher } from '../matchers/matcher.js';
import { evaluate } from '../nodes/evaluate.js';
import { partsOf, type Node } from '../nodes/node.js';

/** Appends to `kept` those of `slots[from…to)` that pass; or, without `slots`, of the slots `from…to` that are in use. */
type Loop = (
  values: readonly unknown[],
  slots: readonly number[] | undefined,
  from: number,
  to: number,
  kept: number[],
  args: readonly unknown[],
) => void;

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
const OPERATORS = { all: ' && ', any: ' || ', xor: ' !== ' };

/** By the source of their condition, the least recently used first. */
const loops = new Map<string, Loop>();
let isForbidden = false;

/** A loop that tests `node`. Undefined if it is too large, or the host forbids generating code. */
export function compileScan(node: Node, entries: readonly (Entry | undefined)[]): Program | undefined {
  if (isForbidden) return undefined;
  const args: unknown[] = [entries];
  const condition = conditionOf(node, (value) => `a${args.push(value) - 1}`, args);
  return args.length > MAX_ARGUMENTS || condition.length > MAX_SOURCE_LENGTH ? undefined : link(condition, args);
}

/** Makes a value an argument of the loop, and gives its name there. */
type Bind = (value: unknown) => string;

function conditionOf(node: Node, bind: Bind, args: readonly unknown[]): string {
  if (args.length > MAX_ARGUMENTS) return '';
  switch (node.kind) {
    case 'value':
      return `(${readingOf(node.extractor, bind)}, ${testOf(node.matcher, bind)})`;
    case 'all':
    case 'any':
    case 'xor': {
      const parts = partsOf(node).map((part) => conditionOf(part, bind, args));
      return `(${parts.join(OPERATORS[node.kind]) || node.kind === 'all'})`;
    }
    case 'not':
      return `!${conditionOf(node.part, bind, args)}`;
    case 'constant':
      return bind(node.value);
    case 'elements':
      return `${bind(evaluate)}(${bind(node)}, ${ENTRY})`;
    case 'predicate':
      return `!!${bind(node.predicate)}(row, ${ENTRY}.key)`;
    case 'custom':
      return `!!${bind(node.filter)}.evaluateEntry(${ENTRY})`;
  }
}

/** Tests `found`. The comment gives each kind of matcher a loop of its own. */
function testOf(matcher: Matcher, bind: Bind): string {
  const { shortcut } = matcher;
  if (shortcut && 'same' in shortcut) return `found === ${bind(shortcut.same)}`;
  const call = `/* ${matcher.kind} */ ${bind(matcher)}.passes(found)`;
  if (!shortcut) return call;
  return `typeof found === "number" ? ((found >= ${bind(shortcut.min)}) & (found <= ${bind(shortcut.max)})) === 1 : ${call}`;
}

/** Leaves what `extractor` reads in `found`. */
function readingOf(extractor: ValueExtractor, bind: Bind): string {
  const steps = extractor instanceof ChainedExtractor ? extractor.extractors : [extractor];
  if (!steps.every(isPlainProperty)) return `found = ${bind(extractor)}.extractFromEntry(${ENTRY})`;
  return `found = row, ${steps.map((step) => stepOf(step, bind)).join(', ')}`;
}

function isPlainProperty(step: ValueExtractor): step is UniversalExtractor {
  return step instanceof UniversalExtractor && step.property !== null && !(step.property in Object.prototype);
}

/** Reads a field that is plainly there or plainly missing, and leaves the rest to the extractor. */
function stepOf(step: UniversalExtractor, bind: Bind): string {
  const read = (name: string): string => `owner[${JSON.stringify(name)}]`;
  const isMissing = ['found === undefined', ...step.methods.map((name) => `${read(name)} === undefined`)].join(' && ');
  const slowly = `${bind(step)}.extract(owner)`;
  return `found = (owner = found) == null ? null
    : (found = ${read(step.property!)}, owner instanceof Map) ? ${slowly}
    : found !== undefined && typeof found !== "function" ? found
    : ${isMissing} ? null : ${slowly}`;
}

function link(condition: string, args: readonly unknown[]): Program | undefined {
  const loop = loops.get(condition) ?? generate(condition, args.length);
  if (!loop) return undefined;
  loops.delete(condition);
  loops.set(condition, loop);
  if (loops.size > MAX_LOOPS) loops.delete(loops.keys().next().value!);
  return { loop, args };
}

function generate(condition: string, argumentCount: number): Loop | undefined {
  const bindings = Array.from({ length: argumentCount }, (_, i) => `const a${i} = args[${i}];`);
  const body = `"use strict";
    ${bindings.join(' ')}
    let owner, found;
    for (let i = from; i < to; i++) {
      const slot = slots === undefined ? i : slots[i], row = values[slot];
      if (row !== undefined && ${condition}) kept.push(slot);
    }`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    return new Function('values', 'slots', 'from', 'to', 'kept', 'args', body) as Loop;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    isForbidden = true;
    return undefined;
  }
}
