import type { ApolloClient, ObservableQuery } from '@apollo/client';
import { branchQuery, pageOf, type BranchData, type BranchVariables } from './branch-query';

type Page = ReturnType<typeof pageOf>;

const pageSize = 200;
/** Each new page costs time for every row already loaded, so a longer run lets go of its other end. */
const longestRun = 2000;

/**
 * The loaded part of one parent's children: a run that starts after a cursor and grows as the user scrolls.
 * Starting in the middle is what lets a search reveal child number 90,000 without loading those before it.
 */
export class Branch {
  /** `after` is set when children before the loaded run are left out. */
  page: (Page & { after?: string }) | undefined;
  error: unknown;

  private after: string | undefined;
  private wanted = pageSize;
  private query!: ObservableQuery<BranchData, BranchVariables>;
  private subscription: { unsubscribe(): void } | undefined;
  private isFetchingMore = false;

  constructor(
    private readonly client: ApolloClient,
    private readonly parentId: string | null,
    private readonly onChange: () => void,
  ) {
    this.restart();
  }

  restart(): void {
    this.close();
    this.error = undefined;
    this.query = this.client.watchQuery(branchQuery(this.parentId, { first: pageSize, after: this.after }));
    this.subscription = this.query.subscribe(() => this.update());
  }

  close(): void {
    this.subscription?.unsubscribe();
  }

  showMore(): void {
    const { edges = [], after } = this.page ?? {};
    // The rows on show are those of a run that is being replaced.
    if (after !== this.after) return;
    if (edges.length < longestRun) {
      this.wanted = edges.length + pageSize;
      return this.update();
    }
    this.after = edges[edges.length - pageSize - 1].cursor;
    this.wanted = 2 * pageSize;
    this.restart();
  }

  async showEarlier(): Promise<void> {
    this.wanted = Math.min((this.page?.edges.length ?? 0) + pageSize, longestRun);
    await this.startBefore(this.page?.edges[0]?.cursor, pageSize).catch((error) => this.fail(error));
  }

  showFirst(): void {
    this.after = undefined;
    this.wanted = pageSize;
    this.restart();
  }

  /** Moves the loaded run to where this child is. Only the child's own edge knows its cursor, so it is found by name. */
  async showChild(child: { id: string; name: string }): Promise<void> {
    try {
      for (let after: string | null = null; ;) {
        const { edges, pageInfo }: Page = await this.fetch({
          where: { name: { eq: child.name } },
          first: longestRun,
          after,
        });
        const cursor = edges.find(({ node }) => node.id === child.id)?.cursor;
        if (cursor) {
          this.wanted = pageSize;
          return await this.startBefore(cursor, 20);
        }
        if (!pageInfo.hasNextPage) return;
        after = pageInfo.endCursor;
      }
    } catch (error) {
      this.fail(error);
    }
  }

  private async startBefore(cursor: string | undefined, count: number): Promise<void> {
    const { edges } = await this.fetch({ last: count + 1, before: cursor });
    this.after = edges.length > count ? edges[0].cursor : undefined;
    this.restart();
  }

  private async fetch(variables: BranchVariables): Promise<Page> {
    return pageOf(
      (await this.client.query({ ...branchQuery(this.parentId, variables), fetchPolicy: 'no-cache' })).data,
    );
  }

  /** After a change the cache starts again from one page. The old rows stay on screen until as many are back. */
  private update(): void {
    const result = this.query.getCurrentResult();
    if (result.error) return this.fail(result.error);
    if (result.dataState !== 'complete' || result.loading || this.isFetchingMore) return;

    const page = pageOf(result.data);
    const missing = this.wanted - page.edges.length;
    if (missing > 0 && page.pageInfo.hasNextPage) {
      this.isFetchingMore = true;
      this.query
        .fetchMore({ variables: { after: page.pageInfo.endCursor, first: missing } })
        .finally(() => (this.isFetchingMore = false))
        .then(
          () => this.update(),
          (error) => this.fail(error),
        );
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
