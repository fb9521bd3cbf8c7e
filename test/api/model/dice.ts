/** Turns fast-check's numbers into choices. Zeros, which it shrinks towards, take the first choice. */
export class Dice {
  private used = 0;
  constructor(private readonly numbers: number[]) {}

  below(limit: number) {
    const lap = 1 + Math.floor(this.used / this.numbers.length);
    return Math.floor(this.numbers[this.used++ % this.numbers.length] / lap) % limit;
  }
  pick = <T>(choices: readonly T[]): T => choices[this.below(choices.length || 1)];
  /** One of the choices two times in three, and otherwise nothing. */
  maybe = <T>(choices: readonly T[]) => (this.below(3) ? this.pick(choices) : undefined);
  some = <T>(choices: readonly T[], most: number) =>
    choices.length ? [...new Set(Array.from({ length: this.below(most + 1) }, () => this.pick(choices)))] : [];
}
