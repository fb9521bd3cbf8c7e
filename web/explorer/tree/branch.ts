import type { ObservableQuery } from '@apollo/client';
import {
  pageOf,
  type BranchData,
  type BranchPage,
  type BranchVariables,
  type Siblings,
  type TreeRecord,
} from './tree-source';

const pageSize = 200;
/** Each new page costs time for every row already loaded, so a longer run lets go of its other end. */
const longestRun = 2000;
/** How long after its last move the user's own order waits for the server's to match it. */
const ownOrderMs = 3000;

/**
 * The loaded part of one parent's children: a run that starts after a cursor and grows as the user scrolls.
 * Starting in the middle is what lets a search reveal child number 90,000 without loading those before it.
 * The run is one query, so after a change it comes back whole, in one request.
 */
export class Branch {
  /** `after` is set when children before the loaded run are left out. */
  page: (BranchPage & { after?: string }) | undefined;
  error: unknown;

  private after: string | undefined;
  private wanted = pageSize;
  private query!: ObservableQuery<BranchData, BranchVariables>;
  private subscription: { unsubscribe(): void } | undefined;
  /** Set while the rows are in an order that the server has yet to confirm. */
  private ownOrder: { unanswered: number; timer?: number } | undefined;

  constructor(
    private readonly siblings: Siblings,
    private readonly onChange: () => void,
  ) {
    this.restart();
  }

  restart(): void {
    this.close();
    this.error = undefined;
    this.query = this.siblings.client.watchQuery(this.siblings.query({ first: this.wanted, after: this.after }));
    this.subscription = this.query.subscribe(() => this.update());
  }

  close(): void {
    this.subscription?.unsubscribe();
  }

  showMore(): void {
    const { edges = [], after } = this.page ?? {};
    // The rows on show are those of a run that is being replaced.
    if (after !== this.after || edges.length < this.wanted) return;
    if (edges.length < longestRun) this.wanted = edges.length + pageSize;
    else [this.after, this.wanted] = [edges[edges.length - pageSize - 1].cursor, 2 * pageSize];
    this.restart();
  }

  async showEarlier(): Promise<void> {
    const wanted = Math.min((this.page?.edges.length ?? 0) + pageSize, longestRun);
    await this.startBefore(this.page?.edges[0]?.cursor, pageSize, wanted).catch((error) => this.fail(error));
  }

  showFirst(): void {
    this.after = undefined;
    this.wanted = pageSize;
    this.restart();
  }

  /** Moves the loaded run to where this child is. */
  async showChild(child: TreeRecord): Promise<void> {
    try {
      const cursor = await this.siblings.cursorOf(child);
      if (cursor) await this.startBefore(cursor, 20, pageSize);
    } catch (error) {
      this.fail(error);
    }
  }

  /**
   * Swaps a child with its neighbour on screen at once, and has `save` tell the server. The next key press then starts
   * from the new order, however far the server is behind.
   */
  async shift(id: string, step: 1 | -1, save: (neighbour: TreeRecord) => Promise<boolean>): Promise<void> {
    const { page } = this;
    const at = page?.edges.findIndex(({ node }) => node.id === id) ?? -1;
    const other = page?.edges[at + step];
    if (!page || at < 0 || !other) return;
    this.page = { ...page, edges: page.edges.with(at, other).with(at + step, page.edges[at]) };
    const ownOrder = (this.ownOrder ??= { unanswered: 0 });
    clearTimeout(ownOrder.timer);
    ownOrder.unanswered++;
    this.onChange();

    const isSaved = await save(other.node);
    if (--ownOrder.unanswered > 0) return;
    ownOrder.timer = setTimeout(() => this.endOwnOrder(), isSaved ? ownOrderMs : 0);
  }

  private endOwnOrder(): void {
    clearTimeout(this.ownOrder?.timer);
    this.ownOrder = undefined;
    this.update();
  }

  private async startBefore(cursor: string | undefined, count: number, wanted: number): Promise<void> {
    const { edges } = await this.siblings.fetch({ last: count + 1, before: cursor });
    this.after = edges.length > count ? edges[0].cursor : undefined;
    this.wanted = wanted;
    this.restart();
  }

  /** The old rows stay on screen until the new ones are there. */
  private update(): void {
    const result = this.query.getCurrentResult();
    if (result.error) return this.fail(result.error);
    if (result.dataState !== 'complete' || result.loading) return;
    const page = pageOf(result.data);
    if (this.ownOrder) {
      const matches = this.page?.edges.every(({ node }, index) => node.id === page.edges[index]?.node.id);
      if (matches && this.ownOrder.unanswered === 0) this.endOwnOrder();
      return;
    }
    this.page = { ...page, after: this.after };
    this.error = undefined;
    this.onChange();
  }

  private fail(error: unknown): void {
    this.error = error;
    this.onChange();
  }
}
