const MAX_QUOTED = 200;

/** Redis did not answer in time. A write that fails with this was applied once or not at all. */
export class RedisTimeoutError extends Error {
  override readonly name = 'RedisTimeoutError';
}

/** A failure that trying again at once would not mend, unlike a lost connection. */
export class Refusal extends Error {}

/** The error for a silence of `timeout` ms. `cause` is why the last attempt failed, if it did. */
export function timedOut(timeout: number, cause: unknown): RedisTimeoutError {
  const message = `Redis did not answer within ${timeout} ms`;
  if (cause === undefined) return new RedisTimeoutError(`${message}.`);
  return new RedisTimeoutError(`${message}: ${messageOf(cause)}`, { cause });
}

/** What went wrong, in words. A failure to reach any of a host's addresses has a code but no message. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.message || ((error as NodeJS.ErrnoException).code ?? error.name);
}

/** `text` cut short and with its control characters escaped, so that it can stand in a message. */
export function excerpt(text: string): string {
  return (text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text).replace(
    /[\p{Cc}\p{Cf}\u2028\u2029]/gu,
    (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`,
  );
}
