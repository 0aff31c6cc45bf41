import type { Pgoutput, PgoutputPlugin } from 'pg-logical-replication';

/** A streamed row: a text or a null for each column, or undefined for a large value that an update left alone. */
export type Tuple = (string | null | undefined)[];

/** An insertion has only `after`, and a deletion only `before`. An update has `before` if the row's identity needs it. */
export interface RowChange {
  readonly tag: 'row';
  readonly relationOid: number;
  readonly isInsert: boolean;
  before: Tuple | undefined;
  after: Tuple | undefined;
}

/** What the stream says. A position is a byte of the server's log, up to which all commits have been sent. */
export type Message =
  | RowChange
  | { readonly tag: 'relation'; readonly relationOid: number; readonly relation: Pgoutput.MessageRelation }
  | { readonly tag: 'truncate'; readonly relationOids: readonly number[] }
  | { readonly tag: 'commit' | 'keepalive'; readonly position: bigint };

const [INSERT, UPDATE, DELETE, NEW_ROW, TEXT, NULL] = Buffer.from('IUDNtn');

/** The position that Postgres writes as `16/B374D848`. */
export function parsePosition(text: string): bigint {
  const [high, low] = text.split('/');
  return (BigInt(`0x${high}`) << 32n) | BigInt(`0x${low}`);
}

/** Reads a message of pgoutput, unless it is of no use or about a row of a relation that is not `wanted`. */
export function readMessage(bytes: Buffer, plugin: PgoutputPlugin, wanted: ReadonlySet<number>): Message | undefined {
  if (bytes[0] === INSERT || bytes[0] === UPDATE || bytes[0] === DELETE) {
    return wanted.has(bytes.readUInt32BE(1)) ? readRowChange(bytes) : undefined;
  }
  // The plugin reads an OID as a signed number.
  const message = plugin.parse(bytes);
  switch (message.tag) {
    case 'relation':
      return { tag: 'relation', relationOid: message.relationOid >>> 0, relation: message };
    case 'truncate':
      return { tag: 'truncate', relationOids: message.relations.map(({ relationOid }) => relationOid >>> 0) };
    case 'commit':
      return { tag: 'commit', position: parsePosition(message.commitEndLsn!) };
    default:
      return undefined;
  }
}

/**
 * The plugin's rows would differ from selected ones. It parses with pg's global parsers, drops a byte order mark that
 * begins a text, and fills a large value that was left alone from an old row that may have only nulls.
 */
function readRowChange(bytes: Buffer): RowChange {
  const [relationOid, isInsert] = [bytes.readUInt32BE(1), bytes[0] === INSERT];
  const change: RowChange = { tag: 'row', relationOid, isInsert, before: undefined, after: undefined };
  for (let at = 5; at < bytes.length;) {
    const tuple: Tuple = (change[bytes[at] === NEW_ROW ? 'after' : 'before'] = []);
    const columns = bytes.readUInt16BE(at + 1);
    at += 3;
    while (tuple.length < columns) {
      const kind = bytes[at++];
      if (kind === TEXT) {
        const start = at + 4;
        at = start + bytes.readUInt32BE(at);
        tuple.push(bytes.toString('utf8', start, at));
      } else {
        tuple.push(kind === NULL ? null : undefined);
      }
    }
  }
  return change;
}
