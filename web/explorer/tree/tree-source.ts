import type { ApolloClient, DocumentNode, TypedDocumentNode } from '@apollo/client';

export interface TreeRecord {
  id: string;
  name: string;
}

export interface BranchPage {
  totalCount: number;
  edges: { cursor: string; node: TreeRecord & { children: { totalCount: number } } }[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export interface BranchData {
  page?: BranchPage;
  owner?: { page: BranchPage } | null;
}

export interface BranchVariables {
  id?: string;
  first?: number;
  after?: string | null;
  last?: number;
  before?: string;
  where?: object;
}

/** Where a tree's rows come from. Aliases give the queries of every kind of record the shape of `BranchData`. */
export interface TreeSource {
  label: string;
  roots: DocumentNode;
  children: DocumentNode;
  /** A `where` that this record passes, and few of its siblings. */
  whereOf(record: TreeRecord): object | undefined;
  canMove: boolean;
  canReorder: boolean;
}

/** The ids of other people's tables may be numbers, and their names may be missing. */
export function toTreeRecord<Found extends { id: unknown; name?: unknown }>(found: Found): Found & TreeRecord {
  return { ...found, id: String(found.id), name: String(found.name ?? '') || `#${String(found.id)}` };
}

/** The children of one record, or with `null` the roots. */
export class Siblings {
  constructor(
    readonly client: ApolloClient,
    private readonly source: TreeSource,
    private readonly parentId: string | null,
  ) {}

  query(variables: BranchVariables): {
    query: TypedDocumentNode<BranchData, BranchVariables>;
    variables: BranchVariables;
  } {
    if (this.parentId === null) return { query: this.source.roots, variables };
    return { query: this.source.children, variables: { ...variables, id: this.parentId } };
  }

  async fetch(variables: BranchVariables): Promise<BranchPage> {
    return pageOf((await this.client.query({ ...this.query(variables), fetchPolicy: 'no-cache' })).data);
  }

  /** Only a record's own edge knows its cursor, so the list is searched for it. */
  async cursorOf(record: TreeRecord): Promise<string | undefined> {
    for (let after: string | null = null; ;) {
      const { edges, pageInfo }: BranchPage = await this.fetch({
        where: this.source.whereOf(record),
        first: 2000,
        after,
      });
      const cursor = edges.find(({ node }) => node.id === record.id)?.cursor;
      if (cursor || !pageInfo.hasNextPage) return cursor;
      after = pageInfo.endCursor;
    }
  }
}

/** A parent that was deleted has an empty page. */
export function pageOf(data: BranchData | undefined): BranchPage {
  const page = data?.page ?? data?.owner?.page;
  if (!page) return { totalCount: 0, edges: [], pageInfo: { hasNextPage: false, endCursor: null } };
  return { ...page, edges: page.edges.map(({ cursor, node }) => ({ cursor, node: toTreeRecord(node) })) };
}
