import { cite } from '../errors.js';
import { Term } from '../term/term.js';
import type { OPParser } from './op-parser.js';
import type { OPToken } from './op-scanner.js';

/** What a token means to an `OPParser`. It is called with the token already consumed. */
export interface TokenDefinition {
  /** Reads an expression that starts with the token. */
  readonly prefix?: (parser: OPParser, token: OPToken) => Term;
  /** Reads the rest of an expression in which the token follows `left`. */
  readonly infix?: (parser: OPParser, token: OPToken, left: Term) => Term;
  /** How tightly `infix` binds: a positive number, the higher the tighter. */
  readonly power?: number;
}

/**
 * How `a + b + c` is read: `left` is `f(f(a,b),c)`, `right` is `f(a,f(b,c))`, `flat` is `f(a,b,c)`, and with `none` it
 * is an error.
 */
export type Associativity = 'left' | 'right' | 'flat' | 'none';

/**
 * The operators and keywords of a language. A name is a symbol, an opening bracket, a word, or several words with
 * spaces between them. Scanning never changes a table, so one can serve any number of scanners.
 */
export class TokenTable {
  /** Whether words match in any case. Their names are then in lower case. */
  readonly ignoreCase: boolean;
  readonly #definitions = new Map<string, TokenDefinition>();
  /** From each name and alias to the name that it stands for. */
  readonly #names = new Map<string, string>();
  readonly #symbols: string[] = [];
  #maxWords = 1;

  constructor({ ignoreCase = false }: { readonly ignoreCase?: boolean } = {}) {
    this.ignoreCase = ignoreCase;
  }

  /** Gives a token a meaning. It may have one as a prefix and one as an infix, given together or apart. */
  define(name: string, definition: TokenDefinition): this {
    const key = this.#keyOf(name);
    const known = this.#definitions.get(key);
    if (definition.infix && !(definition.power! > 0)) throw new TypeError(`${cite(name)} needs a positive power`);
    const isAlias = !known && this.#names.has(key);
    if (isAlias || (known?.prefix && definition.prefix) || (known?.infix && definition.infix)) {
      throw new TypeError(`${cite(name)} is already in the table`);
    }
    this.#definitions.set(key, { ...known, ...definition });
    if (!known) this.#register(key, key);
    return this;
  }

  /** An operator between two operands, read as `functor(left, right)`. */
  infix(name: string, power: number, functor: string = name, associativity: Associativity = 'left'): this {
    const operation = Term.compound(functor);
    const infix: TokenDefinition['infix'] = (parser, token, left) => {
      const { scanner } = parser;
      const operands = [left, parser.expression(associativity === 'right' ? justBelow(power) : power)];
      while (associativity === 'flat' && scanner.advanceWhenMatching(token.name!)) {
        operands.push(parser.expression(power));
      }
      if (associativity === 'none' && scanner.current?.definition?.power === power) {
        throw scanner.error(`${cite(scanner.current.text)} cannot follow ${cite(token.text)} without brackets`);
      }
      return Term.compound(operation.functor, operands);
    };
    return this.define(name, { power, infix });
  }

  /** An operator before its operand, read as `functor(operand)`. The operand takes in what binds tighter. */
  prefix(name: string, power: number, functor: string = name): this {
    const operation = Term.compound(functor);
    return this.define(name, { prefix: (parser) => operation.withChild(parser.expression(power)) });
  }

  /** An operator after its operand, read as `functor(operand)`. */
  postfix(name: string, power: number, functor: string = name): this {
    const operation = Term.compound(functor);
    return this.define(name, { power, infix: (_parser, _token, left) => operation.withChild(left) });
  }

  /** Words or symbols that mean nothing in an expression: they end one, and are never taken for names. */
  keyword(...names: string[]): this {
    for (const name of names) this.define(name, {});
    return this;
  }

  /** Another way to write a token that is in the table. */
  alias(alias: string, name: string): this {
    const [key, target] = [this.#keyOf(alias), this.#names.get(this.#keyOf(name))];
    if (target === undefined) throw new TypeError(`${cite(name)} is not in the table`);
    if (this.#names.has(key)) throw new TypeError(`${cite(alias)} is already in the table`);
    this.#register(key, target);
    return this;
  }

  /** @internal The names and aliases that are not words. */
  get symbols(): readonly string[] {
    return this.#symbols;
  }

  /** @internal */
  get maxWords(): number {
    return this.#maxWords;
  }

  /** @internal Only ASCII changes case, so that no other letter (the Kelvin sign) turns into part of a keyword. */
  fold(text: string): string {
    return this.ignoreCase && /[A-Z]/.test(text) ? text.replace(/[A-Z]+/g, (run) => run.toLowerCase()) : text;
  }

  /** @internal The name that folded text stands for. */
  nameFor(folded: string): string | undefined {
    return this.#names.get(folded);
  }

  /** @internal */
  definitionOf(name: string): TokenDefinition | undefined {
    return this.#definitions.get(name);
  }

  #keyOf(name: string): string {
    if (name.trim() === '') throw new TypeError('A token needs a name');
    return this.fold(name.trim().replace(/\s+/g, ' '));
  }

  #register(key: string, name: string): void {
    this.#names.set(key, name);
    this.#maxWords = Math.max(this.#maxWords, key.split(' ').length);
    if (!/^[\p{ID_Start}_$]/u.test(key)) this.#symbols.push(key);
  }
}

/** A power that lets in operators of `power` itself, and no looser ones. */
function justBelow(power: number): number {
  return power * (1 - Number.EPSILON);
}
