import { createHash } from 'node:crypto';
import { Refusal, excerpt } from '../errors.js';

/** The version of the layout that docs/redis.md describes. */
export const FORMAT = 1;
export const DEFAULT_PARTITIONS = 16;
export const MAX_PARTITIONS = 1024;

/** The name of one of a partition's keys. The braces are a hash tag, which keeps them all on one node of a cluster. */
export function redisKey(name: string, partition: number, part: string): string {
  return `trl:{${name}:${partition}}:${part}`;
}

/** The channel on which writers say which partition has changed. */
export function noticeChannel(name: string): string {
  return `trl:${name}:changed`;
}

/** The partition of the key with this text. */
export function partitionOf(keyText: string, partitions: number): number {
  return createHash('sha1').update(keyText).digest().readUInt32BE(0) % partitions;
}

/** Refuses a layout in Redis that this process cannot work with. Returns how many partitions it has. */
export function checkLayout(name: string, [format, partitions]: readonly string[], wanted: number | undefined): number {
  const cache = `The cache "${excerpt(name)}" in Redis`;
  if (Number(format) > FORMAT) {
    throw new Refusal(
      `${cache} has format version ${Number(format)}, but this release reads up to version ${FORMAT}. Upgrade trl-cache.`,
    );
  }
  if (format !== String(FORMAT) || !/^[1-9]\d*$/.test(partitions) || Number(partitions) > MAX_PARTITIONS) {
    throw new Refusal(`${cache} has a damaged layout key. Delete its keys, or use another name.`);
  }
  if (wanted !== undefined && Number(partitions) !== wanted) {
    throw new Refusal(
      `${cache} has ${partitions} partitions, not ${wanted}. The number is fixed: leave the option out, or use another name.`,
    );
  }
  return Number(partitions);
}
