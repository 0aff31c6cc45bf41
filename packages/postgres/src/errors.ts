/** Postgres cannot be reached, or cannot serve the mirror just now. Trying again may be all that it takes. */
export class Outage extends Error {}

/** Something has changed that the stream of changes cannot express, so the tables have to be copied again. */
export class Outdated extends Error {}

/** The SQLSTATE of an error from Postgres, or the code of one from the system. */
export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}
