import { NameAndTypeMappings, type TypeConversion } from '@trl/terms';
import type { Budget } from '../budget.js';
import { EXTRACTOR_FORMS } from './extractor-forms.js';
import { FILTER_FORMS } from './filter-forms.js';
import type { Form } from './form.js';
import { LIMIT_FORM } from './limit-form.js';
import { HONOR_ORDER, LOGIC_FORMS } from './logic-forms.js';
import { guardLoops } from './loop-guard.js';
import { ORDER_FORMS } from './order-forms.js';

const FORMS = [...FILTER_FORMS, ...LOGIC_FORMS, LIMIT_FORM, ...EXTRACTOR_FORMS, ...ORDER_FORMS];

/** Version 1 of the terms left these names free, so a caller that has mapped one keeps it. */
const LATER_NAMES: readonly string[] = ['startsWith', 'search', 'some', 'every', 'each'];

/** The terms of filters, extractors and orders, with the caller's `own`, for writing. */
export function writingMappings(own: NameAndTypeMappings | undefined): NameAndTypeMappings {
  return mappingsWith(own, (form) => ({ deconstruct: (instance) => write(form, instance, own) }));
}

/** The same, for reading one text within its budget. */
export function readingMappings(own: NameAndTypeMappings | undefined, budget: Budget): NameAndTypeMappings {
  return mappingsWith(own, (form) => ({ construct: (...args) => read(form, args, budget) }));
}

function mappingsWith(
  own: NameAndTypeMappings | undefined,
  conversionOf: (form: Form) => TypeConversion<object>,
): NameAndTypeMappings {
  const mappings = new NameAndTypeMappings().mapConstant('honorOrder', HONOR_ORDER);
  for (const form of FORMS) {
    const isTaken = own?.has(form.name) && LATER_NAMES.includes(form.name);
    if (!isTaken) mappings.mapType(form.name, form.type, conversionOf(form));
  }
  return own ? mappings.include(own) : mappings;
}

function write(form: Form, instance: object, own: NameAndTypeMappings | undefined): readonly unknown[] {
  const args = form.write(instance);
  if (!args.some((argument) => typeof argument === 'function' && !own?.nameOfConstant(argument))) return args;
  throw new TypeError(
    'it holds a function, and code cannot be sent as text. Use paths and built-in filters, ' +
      'or name the function on both sides with mapConstant',
  );
}

function read(form: Form, args: unknown[], budget: Budget): object {
  const [least, most] = form.arity;
  if (args.length < least || args.length > most) {
    const expected = least === most ? least : most === Infinity ? `${least} or more` : `${least} to ${most}`;
    throw new TypeError(`it takes ${expected} argument${expected === 1 ? '' : 's'}, not ${args.length}`);
  }
  // Paying first stops a long path, pattern or list, named by a rule, from being worked on over and over.
  const { size, depth } = budget.spend(args);
  budget.checkDepth(depth, 'With every rule expanded, the query');
  const built = form.read(args, budget);
  if (!budget.isTrusted) guardLoops(form.name, args, built);
  // A filter is used as it is by the one around it, but an extractor's parts are copied.
  budget.assign(built, { size: 'evaluateEntry' in built ? 1 : size, depth });
  return built;
}
