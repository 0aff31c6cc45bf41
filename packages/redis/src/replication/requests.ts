import { isRead, isWrite, type Operation, type Result } from '../redis/operations.js';

/** Bounds on one batch, since Redis does nothing else while it runs. A single larger value goes alone. */
const MAX_OPERATIONS = 500;
const MAX_CHARACTERS = 1_000_000;

const SKIP: Operation = ['skip'];

/** Operations that a caller waits for. */
export class Request {
  readonly operations: readonly Operation[];
  /** Whether it is answered only once the local copy has caught up with it. */
  readonly needsLocal: boolean;
  /** The partition's tick when it was made. */
  readonly madeAt: number;
  readonly promise: Promise<readonly Result[]>;
  results: readonly Result[] = [];
  /** The ID of the stream's last record when it was answered. */
  head = '';
  isSettled = false;
  #resolve!: (results: readonly Result[]) => void;
  #reject!: (error: Error) => void;

  constructor(operations: readonly Operation[], needsLocal: boolean, madeAt: number) {
    this.operations = operations;
    this.needsLocal = needsLocal;
    this.madeAt = madeAt;
    this.promise = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  resolve(): void {
    this.isSettled = true;
    this.#resolve(this.results);
  }

  reject(error: Error): void {
    this.isSettled = true;
    this.#reject(error);
  }
}

/** The operations of a batch. Those given up on keep their places, because a receipt lists outcomes by place. */
export function operationsOf(batch: readonly Request[]): Operation[] {
  return batch.flatMap(({ operations, isSettled }) => (isSettled ? operations.map(() => SKIP) : operations));
}

/**
 * Takes from the front of `queue` as many requests as fit in a batch. A write never follows a read of its key: if the
 * read had to be sent again, it would see it.
 */
export function takeBatch(queue: Request[]): Request[] {
  const read = new Set<string | undefined>();
  const changesRead = (operation: Operation): boolean =>
    operation[0] === 'clear' || (isWrite(operation) && read.has(operation[1]));
  let taken = 0;
  for (let count = 0, characters = 0; taken < queue.length && !isFull(count, characters); taken++) {
    const { operations } = queue[taken];
    if (read.size > 0 && operations.some(changesRead)) break;
    for (const operation of operations) {
      if (isRead(operation)) read.add(operation[1]);
      // A page weighs as much as a whole batch of writes.
      count += operation[0] === 'page' ? MAX_OPERATIONS : 1;
      characters += lengthOf(operation);
    }
  }
  return queue.splice(0, taken);
}

/** Cuts `operations` into runs that each fit in a batch. */
export function* inRuns(operations: readonly Operation[]): Generator<readonly Operation[]> {
  for (let start = 0, end = 0; start < operations.length; start = end) {
    for (let characters = 0; end < operations.length && !isFull(end - start, characters); end++) {
      characters += lengthOf(operations[end]);
    }
    yield operations.slice(start, end);
  }
}

function isFull(count: number, characters: number): boolean {
  return count >= MAX_OPERATIONS || characters >= MAX_CHARACTERS;
}

function lengthOf([, key = '', value = '']: Operation): number {
  return key.length + value.length;
}
