// A user's tables have no generated types, so their operations are put together from the names that the server gives.
import { gql, type DocumentNode, type TypedDocumentNode } from '@apollo/client';
import type { TreeDescription } from '../../../src/server/contents';
import type { TreeSource } from '../tree/tree-source';

export interface Found {
  id: unknown;
  name?: unknown;
}

export interface Placed extends Found {
  path?: Found[];
  parent?: Placed | null;
}

export interface TableQueries {
  source: TreeSource;
  /** A record's values that every caller may read, under their own names. */
  values: TypedDocumentNode<{ record: Record<string, unknown> | null }, { id: string }>;
  /** The query of each guarded value. Alone, its refusal takes nothing else with it. */
  guarded: Map<string, TableQueries['values']>;
  place: TypedDocumentNode<{ record: Placed | null }, { id: string }>;
  parents?: DocumentNode;
  search?: TypedDocumentNode<{ page: { totalCount: number; nodes: Found[] } }, { first: number; where?: object }>;
  move?: DocumentNode;
}

/** Without a `path` field, so many parents are followed. */
const levelsFollowed = 30;

export function queriesOf({ title, type, queries, fields, values, where, move }: TreeDescription): TableQueries {
  const named = `id: ${fields.id} ${fields.label ? `name: ${fields.label}` : ''}`;
  const [whereVariable, whereArgument] = where ? [`$where: ${where.type}`, 'where: $where'] : ['', ''];
  const variables = `$first: Int, $after: String, $last: Int, $before: String, ${whereVariable}`;
  const page = `(first: $first, after: $after, last: $last, before: $before, ${whereArgument}) {
    totalCount
    edges { cursor node { ${named} children: ${fields.children}(first: 0) { totalCount } } }
    pageInfo { hasNextPage endCursor }
  }`;
  const ofRecord = (selection: string): DocumentNode =>
    gql(`query ${type}($id: ID!) { record: ${queries.one}(id: $id) { ${selection} } }`);
  const above = (levels: number): string =>
    fields.parent && levels > 0 ? `parent: ${fields.parent} { ${named} ${above(levels - 1)} }` : '';
  const plain = values.filter(({ isGuarded }) => !isGuarded).map(({ name }) => name);
  const guarded = values.filter(({ isGuarded }) => isGuarded).map(({ name }) => name);

  return {
    source: {
      label: `${title} tree`,
      roots: gql(`query Roots(${variables}) { page: ${queries.roots}${page} }`),
      children: gql(`query Children($id: ID!, ${variables}) {
        owner: ${queries.one}(id: $id) { page: ${fields.children}${page} }
      }`),
      whereOf: ({ id }) => (where?.hasId ? { [fields.id!]: { eq: id } } : undefined),
      canMove: !!move,
      canReorder: !!move?.hasPosition,
    },
    values: ofRecord(plain.join(' ') || '__typename'),
    guarded: new Map(guarded.map((name) => [name, ofRecord(name)])),
    place: ofRecord(`${named} ${fields.path ? `path: ${fields.path} { ${named} }` : above(levelsFollowed)}`),
    parents: fields.parents
      ? gql(`query Parents($id: ID!, $first: Int) {
          owner: ${queries.one}(id: $id) { page: ${fields.parents}(first: $first) { totalCount edges { node { ${named} } } } }
        }`)
      : undefined,
    search:
      queries.all && (where?.hasSearch || where?.labelTest)
        ? gql(`query Search($first: Int, ${whereVariable}) {
            page: ${queries.all}(first: $first, ${whereArgument}) { totalCount nodes { ${named} } }
          }`)
        : undefined,
    move:
      move &&
      gql(`mutation Move($record: Ref!, $to: Ref ${move.hasFrom ? '$from: Ref' : ''} ${move.hasPosition ? '$position: Position' : ''}) {
        ${move.name}(record: $record, to: $to ${move.hasFrom ? 'from: $from' : ''} ${move.hasPosition ? 'position: $position' : ''}) {
          __typename
        }
      }`),
  };
}
