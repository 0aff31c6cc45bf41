import { isError, printable } from '@trl/extractors';

const MAX_QUOTED = 200;

/** The replies that say no. Others, such as LOADING, TRYAGAIN and CLUSTERDOWN, say not now. */
const REFUSALS = ['ERR', 'OOM', 'WRONGTYPE', 'NOPERM', 'NOAUTH', 'WRONGPASS', 'MISCONF'];

/** Redis did not answer in time. A write that fails with this was applied once or not at all. */
export class RedisTimeoutError extends Error {
  override readonly name = 'RedisTimeoutError';
}

/** A failure that trying again at once would not mend, unlike a lost connection. */
export class Refusal extends Error {}

/** The client has given a command the reply to another, as version 5 can after a reconnection. */
export class StrayReply extends Error {
  constructor(cause?: unknown) {
    super('The client has mixed up its replies.', { cause });
  }
}

/** The `Refusal` that `cause` amounts to, if it does. */
export function asRefusal(cause: unknown): Refusal | undefined {
  return REFUSALS.includes(codeOf(cause) ?? '') ? refusalFor(cause) : undefined;
}

/** The error for a request that Redis has answered with the error `cause`. */
export function refusalFor(cause: unknown): Refusal {
  return new Refusal(`Redis refused the request: ${messageOf(cause)}`, { cause });
}

/** The first word of an error reply of Redis, such as OOM. Undefined for any other failure. */
export function codeOf(error: unknown): string | undefined {
  return /^[A-Z]{3,}(?= )/.exec(messageOf(error instanceof Refusal ? error.cause : error))?.[0];
}

/** Whether `error` came from Redis, and not from a failure to hear from it. */
export function isReply(error: unknown): boolean {
  return error instanceof Refusal || codeOf(error) !== undefined;
}

/** The error for a silence of `timeout` ms. `cause` is why the last attempt failed, if it did. */
export function timedOut(timeout: number, cause: unknown): RedisTimeoutError {
  const message = `Redis did not answer within ${timeout} ms`;
  if (cause === undefined) return new RedisTimeoutError(`${message}.`);
  return new RedisTimeoutError(`${message}: ${messageOf(cause)}`, { cause });
}

/** What went wrong, in words. A failure to reach any of a host's addresses has a code but no message. */
export function messageOf(error: unknown): string {
  if (!isError(error)) return String(error);
  return error.message || ((error as NodeJS.ErrnoException).code ?? error.name);
}

/** `text` cut short and with its control characters escaped, so that it can stand in a message. */
export function excerpt(text: string): string {
  return printable(text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text);
}
