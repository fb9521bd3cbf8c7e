import { getHeapStatistics } from 'node:v8';
import { StemmaError } from '../errors/stemma-error';

/** Heap allowed for one value of a response under construction, where promises outweigh the data. */
const BYTES_PER_VALUE = 1500;

/** The values held by all running queries of this process. Each within its budget, together they could fill the heap. */
export const sharedBudget = { size: getHeapStatistics().heap_size_limit / BYTES_PER_VALUE, spent: 0 };

/** Counts the values of a response as it grows, so that a query that blows up is stopped before its rows are fetched. */
export class ResultBudget {
  remaining: number;
  /** This budget's part of `sharedBudget.spent`, while it has joined. */
  private share: number | undefined;
  /** What the earlier operations of a batch have spent. */
  private spentBefore = 0;

  constructor(private readonly size: number) {
    this.remaining = size;
  }

  spend(values: number): void {
    this.remaining -= values;
    if (this.remaining < 0) {
      const response = this.spentBefore > 0 ? 'The response to the batch' : 'The response';
      throw new StemmaError(
        'LIMIT_EXCEEDED',
        `${response} would hold more than ${this.size} values. Ask for smaller pages, fewer levels or fewer fields.`,
      );
    }
    if (this.share === undefined) return;
    this.share += values;
    sharedBudget.spent += values;
    // Small queries always run, and so does a large one that has the server to itself.
    const small = sharedBudget.size / 20;
    if (sharedBudget.spent <= sharedBudget.size || this.share < small || sharedBudget.spent - this.share < small)
      return;
    throw new StemmaError('UNAVAILABLE', 'The server is busy with other large responses. Try again shortly.');
  }

  get spent(): number {
    return this.size - this.remaining;
  }

  startAt(spent: number): void {
    this.spentBefore = spent;
    this.reset();
  }

  reset(): void {
    this.remaining = this.size - this.spentBefore;
  }

  /** For queries only: they can be turned away halfway with nothing lost. */
  joinShared(): void {
    this.share = 0;
  }

  leaveShared(): void {
    sharedBudget.spent -= this.share ?? 0;
    this.share = undefined;
  }
}
