import { LimitError, ParseError, SerializationError } from '../errors.js';

/** The direct paths recurse, so they leave anything deeper to the general ones. */
export const MAX_DIRECT_DEPTH = 200;

/** Thrown by a direct path for what only the general path handles. Made once, since nobody reads its stack. */
export const GIVE_UP = new Error('This is for the general path');

/** Whether the general path should take over. It also reports all errors, so that there is one wording of each. */
export function isGivingUp(error: unknown): boolean {
  const isOurs = error instanceof SerializationError || error instanceof ParseError || error instanceof LimitError;
  return isOurs || error === GIVE_UP;
}
