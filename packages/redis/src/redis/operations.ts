// What a process can ask of a partition, and what it gets back.

/** One thing to do in a partition. Keys and values are TRL, and an empty text stands for none. */
export type Operation =
  | readonly [op: 'put' | 'add', key: string, value: string, ttl: string]
  | readonly [op: 'swap', key: string, value: string, expectedDigest: string]
  | readonly [op: 'drop', key: string, expectedDigest: string]
  | readonly [op: 'get' | 'remove', key: string]
  | readonly [op: 'lease' | 'renew', key: string, holder: string, ttl: string]
  | readonly [op: 'fill', key: string, value: string, holderAndTtl: string]
  | readonly [op: 'page', bookmark: string, sieve: string]
  | readonly [op: 'revoke', sieve: string]
  | readonly [op: 'clear' | 'skip'];

/** A value in Redis, and the digest by which a `swap` or a `drop` says that it expects it. */
export type Found = readonly [value: string, digest: string];

/** An entry in Redis. Its deadline is on Redis's clock. */
export type Row = readonly [key: string, value: string, deadline: string];

/**
 * Some entries of a partition, and where to go on: an empty bookmark after the last page. A page is a first one again
 * when the bookmark came from another server. `size` is how many entries the partition has.
 */
export type Page = readonly [bookmark: string, rows: readonly Row[], isFirst: 0 | 1, size: number];

/** The result of a `get` or an `add` that has to be sent once more. */
export const AGAIN = 2;

/** 1 for a write that took effect. A `get`, and a write whose condition failed, give what is there. 0 is for nothing. */
export type Result = 0 | 1 | typeof AGAIN | Found | Page;

/** The bookmark of a partition's first page. */
export const FIRST_PAGE = 'start';

/** Whether `operation` may change the partition. */
export function isWrite([op]: Operation): boolean {
  return op !== 'get' && op !== 'page' && op !== 'skip';
}

/** Whether `operation` needs room for a value, so that a full Redis refuses it. */
export function isStore([op, , value]: Operation): boolean {
  return op === 'put' || op === 'add' || op === 'swap' || (op === 'fill' && value !== '');
}

/** Whether the caller of `operation` gets the value of its key. */
export function isRead([op]: Operation): boolean {
  return op === 'get' || op === 'add' || op === 'lease';
}
