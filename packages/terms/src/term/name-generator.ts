/** Makes the names of generated rules: a letter and the lowest number that gives an unused name. */
export class NameGenerator {
  readonly #nextNumbers = new Map<string, number>();
  readonly #isTaken: (name: string) => boolean;

  constructor(isTaken: (name: string) => boolean) {
    this.#isTaken = isTaken;
  }

  /** A new name for the compound called `compoundName`, or for a list when there is none. */
  next(compoundName: string | undefined): string {
    const letter = compoundName?.[0] ?? 'l';
    let number = this.#nextNumbers.get(letter) ?? 0;
    while (this.#isTaken(letter + number)) number++;
    this.#nextNumbers.set(letter, number + 1);
    return letter + number;
  }
}
