export { EvaluationError, LimitError, ParseError, SerializationError, type Position } from './errors.js';
export type { Limits } from './limits.js';

export { Term, type TermKind, type TermWalker } from './term/term.js';
export type { Rule, Statement, TermDocument, TermStatement } from './term/document.js';
export { foldTerm } from './term/traversal.js';

export { parseDocument, parseTerm, type ParseOptions } from './syntax/parser.js';
export { printDocument, printTerm, type PrintOptions } from './syntax/printer.js';
export { StatementReader } from './syntax/statement-reader.js';

export { unify } from './rewriting/unify.js';
export { rewrite, type RewriteEvent, type RewriteOptions } from './rewriting/rewrite.js';
export type { Evaluator } from './rewriting/evaluator-set.js';
export { shareCommonTerms } from './rewriting/share.js';

export { serialize, serializeAll } from './values/writing/serialize.js';
export { deserialize } from './values/reading/deserialize.js';
export type { DeserializeOptions, SerializeOptions } from './values/options.js';
export { NameAndTypeMappings, type MappableClass, type TypeConversion } from './values/mappings.js';
export { ValueWriter } from './values/writing/value-writer.js';
export { ValueReader, type LabelledValue } from './values/reading/value-reader.js';

export type { IdentifierToken, LiteralToken, NestToken, SymbolToken, Token, TokenPlace } from './scanners/tokens.js';
export { BaseTokenScanner, type ScannerOptions } from './scanners/base-token-scanner.js';
export { TokenTable, type Associativity, type TokenDefinition } from './scanners/token-table.js';
export { OPScanner, type OPScannerOptions, type OPToken } from './scanners/op-scanner.js';
export { OPParser, type OPParserOptions } from './scanners/op-parser.js';

export { evaluateTerm, type EvaluateOptions } from './evaluation/evaluate.js';
export type { Operator } from './evaluation/operators.js';
export { TermBuilder } from './evaluation/term-builder.js';
export { termFromJson, termToJson, type Datatype, type TermJson, type TermJsonOptions } from './evaluation/json.js';

/** @internal */
export { Parser } from './syntax/parser.js';
/** @internal */
export { serializeGenerally } from './values/writing/serialize.js';
/** @internal */
export { deserializeGenerally } from './values/reading/deserialize.js';
/** @internal */
export { spellNumber, spellString } from './syntax/spelling.js';
