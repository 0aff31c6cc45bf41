import type { Companion } from '../indexes/companion.js';
import { collectSlots } from '../slots/collect.js';
import { union, type Slots } from '../slots/slots.js';
import { BLOCK_SIZE, GramBlock, type GramPosting } from './gram-block.js';
import { gramsOf, type Clues } from './grams.js';

/** A list is worth reading, to strike out candidates, if it is at most this many times as long as they are. */
const WORTH_SIFTING = 24;
/** After the rarest few grams, the others strike out little. */
const MOST_POSTINGS_READ = 5;
/** The share of a packed block that is left free, for the lists that writes will move. */
const ROOM_FOR_WRITES = 1 / 8;

/** What a text index has for some clues. It holds until the next write. */
export interface TextCandidates {
  /** There are no more candidates than this. */
  readonly most: number;
  /** The slots that may have the grams. */
  slots(): Slots;
}

/** Finds the slots whose text has some grams. Each block of slots has its own postings. */
export class TextIndex implements Companion {
  readonly #blocks: (GramBlock | undefined)[] = [];

  /** Posts the strings among `values`, which are by slot. */
  constructor(values: readonly unknown[] = []) {
    values.forEach((value, slot) => this.add(slot, value));
    this.pack();
  }

  get units(): number {
    return this.#blocks.reduce((bytes, block) => bytes + (block?.units ?? 0), 0);
  }

  /** Posts `slot`, if `value` is a string. A slot may have several, which must be removed together. */
  add(slot: number, value: unknown): void {
    if (typeof value !== 'string') return;
    const block = (this.#blocks[Math.floor(slot / BLOCK_SIZE)] ??= new GramBlock());
    for (const gram of gramsOf(value)) block.add(gram, slot % BLOCK_SIZE);
  }

  remove(slot: number, value: unknown): void {
    const number = Math.floor(slot / BLOCK_SIZE);
    const block = this.#blocks[number];
    if (typeof value !== 'string' || !block) return;
    for (const gram of gramsOf(value)) block.remove(gram, slot % BLOCK_SIZE);
    if (block.isEmpty) this.#blocks[number] = undefined;
  }

  /** Gives back the spare room that adding many texts has left. */
  pack(): void {
    for (const block of this.#blocks) block?.pack(ROOM_FOR_WRITES);
  }

  /** The candidates for `clues`, which have at least one gram. */
  find(clues: Clues): TextCandidates {
    return clues.areAlternatives ? this.#withAny(clues.grams) : this.#withAll(clues.grams);
  }

  #withAll(grams: readonly number[]): TextCandidates {
    const blocks = this.#blocks;
    const postings = blocks.map((block) => block?.postingsOf(grams));
    const most = postings.reduce((sum, found, i) => sum + (found ? blocks[i]!.sizeOf(found[0]) : 0), 0);
    const slots = (): number[] =>
      collectSlots((buffer) =>
        postings.reduce(
          (end, found, i) => (found ? intersect(blocks[i]!, found, i * BLOCK_SIZE, buffer, end) : end),
          0,
        ),
      );
    return { most, slots };
  }

  #withAny(grams: readonly number[]): TextCandidates {
    const each = grams.map((gram) => this.#withAll([gram])).filter(({ most }) => most > 0);
    return {
      most: each.reduce((sum, { most }) => sum + most, 0),
      slots: () => union(each.map((candidates) => candidates.slots())),
    };
  }
}

function intersect(block: GramBlock, postings: GramPosting[], base: number, slots: number[], from: number): number {
  let end = block.write(postings[0], base, slots, from);
  for (let i = 1; i < Math.min(postings.length, MOST_POSTINGS_READ); i++) {
    const isWorthIt = typeof postings[i] !== 'number' || block.sizeOf(postings[i]) <= (end - from) * WORTH_SIFTING;
    if (isWorthIt) end = block.sift(postings[i], base, slots, from, end);
  }
  return end;
}
