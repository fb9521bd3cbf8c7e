import type { Column, QueryName } from '../harness/options.ts';

export interface ReadQuery {
  title: string;
  stemma: string;
  peer: string;
  /** Rearranges a peer's data to the shape of Stemma's, where the two differ. */
  fromPeer?(record: Record<string, object>): object;
  /** The least ratio to the faster peer. */
  targets: Partial<Record<Column, number>>;
}

const page = (field: string, inner = '', args = ''): string =>
  `${field}(first: 100${args}) { nodes { key name ${inner} } }`;
const from = (root: string, selection: string): string =>
  `query ($key: String!) { record: ${root}(key: $key) { key name ${selection} } }`;
const fromCategory = (selection: string): { stemma: string; peer: string } => ({
  stemma: from('category', selection),
  peer: from('categoryByKey', selection),
});

export const READS: Record<QueryName, ReadQuery> = {
  parent: {
    title: 'one record with its parent',
    ...fromCategory('parent { key name }'),
    targets: { off: 1.3, renames: 3, moves: 3 },
  },
  children: {
    title: 'three levels of children',
    ...fromCategory(page('children', page('children', page('children')))),
    targets: { off: 1.4, renames: 5, moves: 3 },
  },
  ancestors: {
    title: 'a page of children, each with all its ancestors',
    ...fromCategory(page('children', page('ancestors'))),
    targets: { off: 2.5, renames: 5, moves: 3 },
  },
  descendants: {
    title: 'first 100 descendants with totalCount',
    stemma: from('category', 'descendants(first: 100) { totalCount nodes { key name } }'),
    peer: from('categoryByKey', `descendantCount ${page('descendants')}`),
    fromPeer: ({ descendantCount, descendants, ...rest }) => ({
      ...rest,
      descendants: { totalCount: descendantCount, ...descendants },
    }),
    targets: { off: 2, renames: 5, moves: 3 },
  },
};

const friendsOfFriends = (args: string): string => page('connections', page('connections', '', args), args);
export const FRIENDS: ReadQuery = {
  title: 'friends of friends',
  stemma: from('person', friendsOfFriends(', types: ["FRIEND"]')),
  peer: from('personByKey', friendsOfFriends(', typeName: "FRIEND"')),
  targets: { off: 1.3 },
};

export const MOVE = {
  stemma: `mutation ($key: String!, $to: String!) {
    moveCategory(input: { category: { key: $key }, to: { key: $to } }) { category { key } }
  }`,
  peer: `mutation ($key: String!, $to: String!) { moveCategory(input: { key: $key, toKey: $to }) { clientMutationId } }`,
};
