import { ApolloClient, InMemoryCache } from '@apollo/client';
import { ApolloProvider, skipToken, useApolloClient, useQuery } from '@apollo/client/react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { TreeDescription } from '../../../src/server/contents';
import { useEditLog } from '../edits/use-edit';
import type { Finder, Search } from '../records/use-search';
import { MoveDialog } from '../tree/move-dialog';
import { TreePane } from '../tree/tree-pane';
import { toTreeRecord, type TreeRecord } from '../tree/tree-source';
import { ActionButton } from '../ui/action-button';
import { SplitPage } from '../ui/split-page';
import { EmptyState } from '../ui/states';
import { useLiveQuery } from '../ui/use-live-query';
import { queriesOf, type Placed, type TableQueries } from './table-queries';
import { TableRecord } from './table-record';
import { useTableMove } from './use-table-move';

interface Props {
  tree: TreeDescription;
  encodedId: string | undefined;
}

/** A hierarchy on the user's own table. */
export function TablePage(props: Props): ReactNode {
  const client = useUncachedClient();
  const { title, missing } = props.tree;
  if (missing.length > 0) {
    return (
      <main>
        <title>{`${title} · Stemma`}</title>
        <EmptyState title={`${title} cannot be browsed yet`}>
          <p>The explorer reads through the API, which lacks a part of what it needs. Declare:</p>
          <pre className="command">{missing.join('\n')}</pre>
        </EmptyState>
      </main>
    );
  }
  return (
    <ApolloProvider client={client}>
      <Browser {...props} />
    </ApolloProvider>
  );
}

/** No policies or feed say what a change outdates here, so all is read again after an edit and on coming back to the tab. */
function useUncachedClient(): ApolloClient {
  const { link } = useApolloClient();
  const log = useEditLog();
  const [client] = useState(
    () =>
      new ApolloClient({
        link,
        cache: new InMemoryCache(),
        queryDeduplication: false,
        defaultOptions: { watchQuery: { fetchPolicy: 'no-cache' } },
      }),
  );
  useEffect(() => {
    // A query that fails shows that itself.
    const refresh = (): void => void client.refetchQueries({ include: 'active' }).catch(() => {});
    const unsubscribe = log.subscribe(() => log.message && refresh());
    addEventListener('focus', refresh);
    return () => {
      unsubscribe();
      removeEventListener('focus', refresh);
    };
  }, [client, log]);
  return client;
}

function Browser({ tree, encodedId }: Props): ReactNode {
  const queries = useMemo(() => queriesOf(tree), [tree]);
  const move = useTableMove(tree, queries);
  const [isMoving, setMoving] = useState(false);
  const id = encodedId && decodeId(encodedId);
  const { data, previousData } = useQuery(queries.place, id ? { variables: { id } } : skipToken);
  const placed = id ? (data ?? previousData)?.record : undefined;
  const path = placed ? pathTo(placed) : undefined;
  const record = path?.at(-1)?.id === id ? path?.at(-1) : undefined;
  const knowsParent = !!(tree.fields.path ?? tree.fields.parent);

  const href = `/trees/${tree.name}`;
  // The router decodes a path once before it is matched, so a percent sign is encoded twice.
  const pathOf = (recordId: string): string => `${href}/${encodeURIComponent(recordId.replaceAll('%', '%25'))}`;
  const finder: Finder | undefined = queries.search && {
    nouns: ['record', 'records'],
    pathOf,
    useSearch: (text, first) => useTableSearch(tree, queries, text, first),
  };

  const sidebar = (
    <TreePane
      href={href}
      pathOf={pathOf}
      source={queries.source}
      finder={finder}
      selectedId={id}
      path={knowsParent ? path : undefined}
      onMove={move}
    />
  );
  return (
    <>
      <SplitPage title={tree.title} href={href} sidebar={sidebar} recordId={id}>
        {id ? (
          <TableRecord
            id={id}
            name={record?.name}
            path={record && knowsParent ? path : undefined}
            tree={tree}
            queries={queries}
            pathOf={pathOf}
          >
            {queries.move && finder && <ActionButton icon="move" label="Move" onClick={() => setMoving(true)} />}
          </TableRecord>
        ) : (
          <EmptyState title="Choose a record">
            <p>
              {finder
                ? 'Open the tree or search it to see a record’s fields.'
                : 'Open the tree to see a record’s fields. To search it, give the record a name and a query for all.'}
            </p>
          </EmptyState>
        )}
      </SplitPage>
      {isMoving && record && finder && (
        <MoveDialog
          record={record}
          fromId={knowsParent ? (path?.at(-2)?.id ?? null) : undefined}
          finder={finder}
          canReorder={queries.source.canReorder}
          onMove={move}
          onClose={() => setMoving(false)}
        />
      )}
    </>
  );
}

function decodeId(encoded: string): string {
  try {
    return decodeURIComponent(encoded);
  } catch {
    return encoded;
  }
}

function pathTo(record: Placed): TreeRecord[] {
  if (record.path) return record.path.map(toTreeRecord);
  return [...(record.parent ? pathTo(record.parent) : []), toTreeRecord(record)];
}

function useTableSearch({ where }: TreeDescription, { search }: TableQueries, text: string, first: number): Search {
  // With no cache to join pages, a longer list is asked for whole.
  const [longer, setLonger] = useState({ text, size: first });
  const size = longer.text === text ? longer.size : first;
  const test = where?.hasSearch ? { search: text } : { [where!.labelTest!]: { contains: text } };
  const { data, fallback } = useLiveQuery(search!, { first: size, where: text ? test : undefined });
  const total = data?.page.totalCount ?? 0;
  return {
    hits: data?.page.nodes.map(toTreeRecord).map(({ id, name }) => ({ id, name, note: `#${id}` })),
    total,
    fallback,
    loadMore: total > size ? async () => setLonger({ text, size: size + first }) : undefined,
  };
}
