import { createHash } from 'node:crypto';
import { describeValue } from '@trl/extractors';
import { Refusal } from '../errors.js';

export const MAX_PARTITIONS = 1024;
const DEFAULT_PARTITIONS = 16;
/** More, since a process reads whole partitions to hold a few tenants. */
const DEFAULT_PARTITIONS_WITH_AFFINITY = 128;
/** The newest of the formats that docs/redis-layout.md describes. */
const LATEST_FORMAT = 2;

const PARTS = ['layout', 'entries', 'changes', 'deadlines', 'receipts', 'leases'];

/** What the process that creates a cache fixes. */
export interface Layout {
  readonly name: string;
  readonly partitions: number;
  readonly affinity: string | undefined;
}

/** The layout that a process asks for. It may leave the number of partitions open. */
export type WantedLayout = Omit<Layout, 'partitions'> & { readonly partitions: number | undefined };

/** The format, the number of partitions and the affinity, as a partition's layout key has them. */
export function layoutFields({ partitions, affinity }: WantedLayout): string[] {
  if (affinity === undefined) return ['1', String(partitions ?? DEFAULT_PARTITIONS), ''];
  return ['2', String(partitions ?? DEFAULT_PARTITIONS_WITH_AFFINITY), affinity];
}

/** The keys of a partition, its layout first. The braces are a hash tag, which keeps them on one node of a cluster. */
export function partitionKeys(name: string, partition: number): string[] {
  return PARTS.map((part) => `trl:{${name}:${partition}}:${part}`);
}

/** The channel on which writers say that `partition` has changed. In format 1 they all share one. */
export function noticeChannel({ name, affinity }: Layout, partition: number): string {
  return affinity === undefined ? `trl:${name}:changed` : `trl:${name}:changed:${partition}`;
}

/** The partition of the key, or with affinity of the tenant, that has this text. */
export function partitionOf(text: string, partitions: number): number {
  return createHash('sha1').update(text).digest().readUInt32BE(0) % partitions;
}

/** Refuses a layout in Redis that this process cannot work with. */
export function checkLayout([format, partitions, affinity]: readonly string[], wanted: WantedLayout): Layout {
  const refusal = (fault: string): Refusal => new Refusal(`The cache ${describeValue(wanted.name)} in Redis ${fault}`);
  if (Number(format) > LATEST_FORMAT) {
    throw refusal(
      `has format version ${Number(format)}, but this release reads up to version ${LATEST_FORMAT}. Upgrade trl-cache.`,
    );
  }
  if (format !== (affinity ? '2' : '1') || !/^[1-9]\d*$/.test(partitions) || Number(partitions) > MAX_PARTITIONS) {
    throw refusal('has a damaged layout key. Delete its keys, or use another name.');
  }
  if (affinity !== (wanted.affinity ?? '')) {
    throw refusal(
      `has ${describeAffinity(affinity)}, but this process has ${describeAffinity(wanted.affinity)}. ` +
        'It is fixed: give the same, or use another name.',
    );
  }
  if (wanted.partitions !== undefined && Number(partitions) !== wanted.partitions) {
    throw refusal(
      `has ${partitions} partitions, not ${wanted.partitions}. The number is fixed: leave the option out, or use another name.`,
    );
  }
  return { name: wanted.name, partitions: Number(partitions), affinity: wanted.affinity };
}

function describeAffinity(affinity: string | undefined): string {
  return affinity ? `the affinity ${describeValue(affinity)}` : 'no affinity';
}
