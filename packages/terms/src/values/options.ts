import type { ParseOptions } from '../syntax/parser.js';
import type { PrintOptions } from '../syntax/printer.js';
import type { NameAndTypeMappings } from './mappings.js';

/** How values are read. */
export interface DeserializeOptions extends ParseOptions {
  /** The label of the value's statement. Default: `root`. */
  readonly label?: string;
  readonly mappings?: NameAndTypeMappings;
}

/** How values are written. The same object can be passed to `deserialize`. */
export interface SerializeOptions extends DeserializeOptions, PrintOptions {
  /** Write members in the order of their UTF-16 units, rather than in insertion order. */
  readonly sortMembers?: boolean;
  /**
   * What is written once, as a rule. `true` (the default): an object that appears twice. `'structure'`: also what is
   * merely equal. `false`: nothing, so the text does not depend on identity, and a cycle is refused.
   */
  readonly share?: boolean | 'structure';
  /** Name each member list once, in a rule. */
  readonly shapes?: boolean;
  /** Refuse a value that would not come back the same, such as an instance of a class that is not mapped. */
  readonly strict?: boolean;
}

export const DEFAULT_LABEL = 'root';
