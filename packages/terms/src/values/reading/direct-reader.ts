import { limitOf } from '../../limits.js';
import { CLOSE, COMMA, DOT, LESS_THAN, NINE, OPEN, QUOTE, SEMICOLON, SLASH, ZERO } from '../../syntax/characters.js';
import type { Parser } from '../../syntax/parser.js';
import { BUILT_IN_CONSTANTS } from '../../syntax/spelling.js';
import { Term } from '../../term/term.js';
import { complete, createShell, setMember, type Form, type RecordForm } from './forms.js';
import { GIVE_UP, MAX_DIRECT_DEPTH } from '../giving-up.js';
import { readNumber, readString } from './literal-reader.js';
import type { RuleBook } from './rule-book.js';

/** A definition known by where its body is, and read on first use. */
export interface LazyDefinition {
  readonly offset: number;
  state: 'unread' | 'reading' | 'read';
  value: unknown;
}

/** Each known opening keeps alive the chunk that it was cut from. */
const MAX_KNOWN_OPENINGS = 256;

/**
 * The hot path of reading: straight from text to values, with no terms between. It gives up on cycles, on deep nesting
 * and on every fault.
 */
export class DirectReader {
  readonly #rules: RuleBook;
  readonly #definitions: ReadonlyMap<string, LazyDefinition> | undefined;
  readonly #maxDepth: number;
  /** What compounds are read as, by their text up to the `(`. */
  readonly #openings = new Map<string, Form>();
  #definitionUses = 0;

  /** The rule book must not get shapes after this, and has no say in definitions. */
  constructor(rules: RuleBook, definitions?: ReadonlyMap<string, LazyDefinition>) {
    this.#rules = rules;
    this.#definitions = definitions;
    this.#maxDepth = Math.min(limitOf(rules.options.limits, 'maxDepth'), MAX_DIRECT_DEPTH);
  }

  /** Whether the rules and limits ask for nothing that this path lacks. */
  static suits(rules: RuleBook): boolean {
    return !rules.needsRewriting && !rules.hasDefinitions && rules.options.limits?.maxExpandedSize === undefined;
  }

  /** The value of the term at the parser's offset, which must be the last of its statement. */
  read(parser: Parser, depth = 0): unknown {
    const value = this.#value(parser, depth);
    if (parser.peek() !== SEMICOLON) throw GIVE_UP;
    return value;
  }

  #value(parser: Parser, depth: number): unknown {
    let code = parser.text.charCodeAt(parser.offset);
    if (code < QUOTE || code === SLASH) code = parser.peek();
    if (code === QUOTE) return readString(parser);
    if (code === OPEN) {
      parser.offset++;
      return this.#items(parser, depth + 1);
    }
    return code <= NINE ? readNumber(parser) : this.#named(parser, depth);
  }

  #named(parser: Parser, depth: number): unknown {
    const { text, offset: start } = parser;
    let end = start;
    let code = text.charCodeAt(end);
    while (mayBeInName(code)) code = text.charCodeAt(++end);
    if (code === OPEN || code === LESS_THAN) {
      const argumentsStart = (code === OPEN ? end : text.indexOf('(', end)) + 1;
      const form = this.#openings.get(text.slice(start, argumentsStart));
      if (form) {
        parser.offset = argumentsStart;
        return this.#compound(parser, form, depth + 1);
      }
    } else if (code === COMMA || code === CLOSE) {
      // Whatever this is, it is a sound identifier if it is found.
      parser.offset = end;
      return this.#identifier(parser, text.slice(start, end), depth);
    }
    return this.#unfamiliar(parser, depth);
  }

  #unfamiliar(parser: Parser, depth: number): unknown {
    const start = parser.offset;
    const opening = parser.atomOrOpening();
    if (opening instanceof Term) return this.#identifier(parser, opening.functor, depth);

    const form = this.#rules.formOf(opening.functor, opening.members);
    // A constructor may have effects, so it must not run here and then again because of a cycle or a long chain.
    if (form.kind === 'constructed' && this.#definitions) throw GIVE_UP;
    if (this.#openings.size >= MAX_KNOWN_OPENINGS) this.#openings.clear();
    this.#openings.set(parser.text.slice(start, parser.offset), form);
    return this.#compound(parser, form, depth + 1);
  }

  #identifier(parser: Parser, name: string, depth: number): unknown {
    const definition = this.#definitions?.get(name);
    if (!definition) {
      const constants = BUILT_IN_CONSTANTS.has(name) ? BUILT_IN_CONSTANTS : this.#rules.mappings.constants;
      if (!constants.has(name)) throw GIVE_UP;
      return constants.get(name);
    }
    this.#definitionUses++;
    if (definition.state === 'read') return definition.value;
    if (definition.state === 'reading' || depth >= this.#maxDepth) throw GIVE_UP;
    const resumeAt = parser.offset;
    definition.state = 'reading';
    parser.offset = definition.offset;
    definition.value = this.read(parser, depth + 1);
    definition.state = 'read';
    parser.offset = resumeAt;
    return definition.value;
  }

  #compound(parser: Parser, form: Form, depth: number): unknown {
    if (form.kind === 'record') return this.#record(parser, form, depth);
    const usesBefore = this.#definitionUses;
    const args = this.#items(parser, depth);
    // The general path limits how often one defined string is decoded.
    if (form.kind === 'decoded' && this.#definitionUses !== usesBefore) throw GIVE_UP;
    return complete(form, createShell(form), args);
  }

  #record(parser: Parser, form: RecordForm, depth: number): object {
    const record = createShell(form)!;
    const count = form.members.length;
    if (depth > this.#maxDepth || (count === 0 && !parser.take(')'))) throw GIVE_UP;
    for (let i = 0; i < count; i++) {
      setMember(form, record, i, this.#value(parser, depth));
      if (hasMore(parser) !== i < count - 1) throw GIVE_UP;
    }
    return record;
  }

  #items(parser: Parser, depth: number): unknown[] {
    if (depth > this.#maxDepth) throw GIVE_UP;
    if (parser.peek() === CLOSE) {
      parser.offset++;
      return [];
    }
    // An array that is pushed to reserves room for 17 items, and most lists are short.
    const first = this.#value(parser, depth);
    if (!hasMore(parser)) return [first];
    const second = this.#value(parser, depth);
    if (!hasMore(parser)) return [first, second];
    const items = [first, second];
    do items.push(this.#value(parser, depth));
    while (hasMore(parser));
    return items.slice();
  }
}

/** True for every character of a name, and false for spaces, comments and the symbols that may follow one. */
function mayBeInName(code: number): boolean {
  return code > LESS_THAN || code === DOT || (code >= ZERO && code <= NINE);
}

/** Consumes the `,` or `)` after an argument, and says whether it was the comma. */
function hasMore(parser: Parser): boolean {
  let code = parser.text.charCodeAt(parser.offset);
  if (code !== COMMA && code !== CLOSE) code = parser.peek();
  if (code !== COMMA && code !== CLOSE) throw GIVE_UP;
  parser.offset++;
  return code === COMMA;
}
