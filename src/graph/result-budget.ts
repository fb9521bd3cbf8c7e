import { StemmaError } from './errors';

/** Counts the values of a response as it grows, so that a query that blows up is stopped before its rows are fetched. */
export class ResultBudget {
  remaining: number;

  constructor(private readonly size: number) {
    this.remaining = size;
  }

  spend(values: number): void {
    this.remaining -= values;
    if (this.remaining >= 0) return;
    throw new StemmaError(
      'LIMIT_EXCEEDED',
      `The response would hold more than ${this.size} values. Ask for smaller pages, fewer levels or fewer fields.`,
    );
  }

  reset(): void {
    this.remaining = this.size;
  }
}
