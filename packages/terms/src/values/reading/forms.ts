import { cite, messageOf, SerializationError } from '../../errors.js';
import { LIST_FUNCTOR } from '../../term/term.js';
import { DECODERS } from '../built-ins.js';
import type { NameAndTypeMappings } from '../mappings.js';

/** An object or instance that exists first and gets its members afterwards. */
export interface RecordForm {
  readonly kind: 'record';
  readonly prototype: object;
  readonly members: readonly string[];
  /** Whether plain assignment makes own data of each member, as it does not for `__proto__` or under a setter. */
  readonly isAssignable: boolean;
}

/** What a list or compound is read as. */
export type Form =
  | RecordForm
  | { readonly kind: 'list' | 'map' | 'set' }
  | { readonly kind: 'decoded' | 'constructed'; readonly name: string; readonly make: (args: unknown[]) => unknown };

const LIST: Form = { kind: 'list' };

/** Throws a `SerializationError`, without a path, for a compound that describes no value. */
export function formOf(name: string, members: readonly string[] | undefined, mappings: NameAndTypeMappings): Form {
  if (name === LIST_FUNCTOR) return LIST;
  const mapping = mappings.typeNamed(name);
  if (members) {
    if (mapping && (mapping.conversion.construct ?? mapping.conversion.deconstruct)) {
      throw new SerializationError(`${cite(name)} is made by its constructor, so it takes arguments and no members`);
    }
    const prototype = mapping?.type.prototype ?? Object.prototype;
    return { kind: 'record', prototype, members, isAssignable: !members.some((member) => member in prototype) };
  }
  if (mapping) {
    const { type, conversion } = mapping;
    const make = (args: unknown[]): unknown =>
      conversion.construct ? conversion.construct(...args) : Reflect.construct(type as ObjectConstructor, args);
    return { kind: 'constructed', name, make };
  }
  if (name === 'map' || name === 'set') return { kind: name };
  const make = DECODERS.get(name);
  if (make) return { kind: 'decoded', name, make };
  throw new SerializationError(`Unknown compound ${cite(name)}: it has no members, no mapping and no rule that fits`);
}

/** The empty object that a cycle can refer to; nothing where the arguments must come first. */
export function createShell(form: Form): object | undefined {
  switch (form.kind) {
    case 'record':
      return form.prototype === Object.prototype ? {} : (Object.create(form.prototype) as object);
    case 'list':
      return [];
    case 'map':
      return new Map();
    case 'set':
      return new Set();
    default:
      return undefined;
  }
}

/** The finished value: the shell filled, or an object made from the arguments. */
export function complete(form: Form, shell: object | undefined, args: unknown[]): unknown {
  switch (form.kind) {
    case 'record':
      for (let i = 0; i < args.length; i++) setMember(form, shell!, i, args[i]);
      return shell;
    case 'list':
      for (const item of args) (shell as unknown[]).push(item);
      return shell;
    case 'set':
      for (const item of args) (shell as Set<unknown>).add(item);
      return shell;
    case 'map':
      for (const entry of args) {
        if (!Array.isArray(entry) || entry.length !== 2) {
          throw new SerializationError("Each argument of 'map' must be a list of its own, with a key and a value");
        }
        (shell as Map<unknown, unknown>).set(entry[0], entry[1]);
      }
      return shell;
    default:
      try {
        return form.make(args);
      } catch (cause) {
        throw new SerializationError(`Cannot construct ${cite(form.name)}: ${messageOf(cause)}`, '', { cause });
      }
  }
}

export function setMember({ members, isAssignable }: RecordForm, record: object, index: number, value: unknown): void {
  if (isAssignable) (record as Record<string, unknown>)[members[index]] = value;
  else Object.defineProperty(record, members[index], { value, writable: true, enumerable: true, configurable: true });
}
