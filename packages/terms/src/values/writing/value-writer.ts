import { closeStatements, inOneString } from '../../syntax/printer.js';
import { writeDirectly } from './direct-writer.js';
import { writeGraph } from './graph-writer.js';
import { Notation } from './notation.js';
import { DEFAULT_LABEL, type SerializeOptions } from '../options.js';

/** Objects used as dictionaries have no end of member lists, and writer and reader both keep every shape. */
const MAX_SHAPES = 4096;

/**
 * Writes a document of any size, one value at a time, for a `ValueReader` to read. Shape rules hold for the whole
 * document; shared references and cycles are kept within each value.
 */
export class ValueWriter {
  readonly #notation: Notation;

  constructor(options: Omit<SerializeOptions, 'label' | 'pretty'> = {}) {
    this.#notation = new Notation(options, MAX_SHAPES);
  }

  /**
   * The next piece of the document: a line for each new shape rule, then one line with the value's definitions and its
   * statement. If this throws, the document is unharmed and the writer can go on.
   */
  write(value: unknown, label: string = DEFAULT_LABEL): string {
    const notation = this.#notation;
    notation.reserve(label);
    const line = inOneString(() => {
      const { statements, definitions } =
        writeDirectly([value], [label], notation) ?? writeGraph([value], [label], notation);
      return definitions.length > 0 ? definitions.concat(statements).join(';') : statements[0];
    }, 'write it as several values');
    const shapeRules = notation.takeShapeRules();
    return `${shapeRules.length > 0 ? closeStatements(shapeRules, true) : ''}${line};\n`;
  }
}
