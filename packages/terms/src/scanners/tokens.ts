import type { Position } from '../errors.js';

/** What every token knows: where it starts, and its text as written. */
export interface TokenPlace extends Position {
  /** Where the token starts in the text, from 0. */
  readonly offset: number;
  readonly text: string;
}

/** A string in either quote, or a number without a sign. */
export interface LiteralToken extends TokenPlace {
  readonly kind: 'literal';
  readonly type: 'string' | 'number';
  /** A string's content, or a number's spelling as a TRL number. */
  readonly value: string;
  /** The letter after a number, in lower case. */
  readonly suffix?: 'd' | 'f' | 'l';
}

/** A word, or any name between backticks. */
export interface IdentifierToken extends TokenPlace {
  readonly kind: 'identifier';
  readonly value: string;
  /** Whether it was in backticks, which keep it from being a keyword. */
  readonly quoted: boolean;
}

/** A symbol of one or more characters. */
export interface SymbolToken extends TokenPlace {
  readonly kind: 'operator' | 'punctuation';
}

/** A bracketed run, as one token that holds its own. */
export interface NestToken extends TokenPlace {
  readonly kind: 'nest';
  /** The opening bracket. */
  readonly open: string;
  readonly tokens: readonly Token[];
}

/** What a `BaseTokenScanner` gives. */
export type Token = LiteralToken | IdentifierToken | SymbolToken | NestToken;
