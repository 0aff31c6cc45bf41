import type { Limits, NameAndTypeMappings } from '@trl/terms';
import type { Checksum } from '../checksum.js';

/** How a snapshot's values are written and read. Restore with the options that were used for saving. */
export interface SnapshotOptions {
  /** The classes and constants in the values. */
  readonly mappings?: NameAndTypeMappings;
  /** The bounds on each entry. */
  readonly limits?: Limits;
}

/** @internal */
export const VERSION = 1;
/** @internal */
export const HEADER = `snapshot: object<version>(${VERSION});`;
/** @internal */
export const ENTRY_LABEL = 'entry';
/** @internal */
export const TRAILER_START = 'end: ';

/** @internal The version that a text's header gives. Every version starts this way, and may add members. */
export function snapshotVersionOf(text: string): number | undefined {
  const digits = /^\s*snapshot: object<version[\w,]*>\((\d{1,9})[,)]/.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** @internal The last line. It has no line end, so that no shorter text is a whole snapshot. */
export function trailerOf(count: number, checksum: Checksum): string {
  return `${TRAILER_START}object<count,checksum>(${count},"${checksum.toString()}");`;
}
