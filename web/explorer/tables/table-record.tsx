import type { DocumentNode } from '@apollo/client';
import { useQuery } from '@apollo/client/react';
import { useState, type ReactNode } from 'react';
import type { TreeDescription } from '../../../src/server/contents';
import { Value } from '../records/attributes-card';
import { MissingRecord } from '../records/missing-record';
import { RecordHeader } from '../records/record-header';
import { RecordList } from '../records/record-list';
import { Breadcrumbs } from '../tree/breadcrumbs';
import { pageOf, type BranchData, type TreeRecord } from '../tree/tree-source';
import { Card } from '../ui/card';
import { messageOf } from '../ui/error-message';
import { useLiveQuery } from '../ui/use-live-query';
import type { TableQueries } from './table-queries';

interface Props {
  id: string;
  name: string | undefined;
  path: TreeRecord[] | undefined;
  tree: TreeDescription;
  queries: TableQueries;
  pathOf: (id: string) => string;
  children: ReactNode;
}

export function TableRecord({ id, name, path, tree, queries, pathOf, children }: Props): ReactNode {
  const { data, fallback } = useLiveQuery(queries.values, { id });
  if (!data) return fallback;
  const { record } = data;
  if (!record) return <MissingRecord noun="record" />;
  return (
    <>
      {path && <Breadcrumbs path={path} pathOf={pathOf} />}
      <RecordHeader title={name ?? `#${id}`} record={{ id }} query={queries.values}>
        {children}
      </RecordHeader>
      <div className="columns">
        <div>
          <Card title="Fields">
            <dl className="attributes">
              {tree.values.map(({ name: field }) => (
                <div key={field}>
                  <dt>{field}</dt>
                  <dd>
                    {queries.guarded.has(field) ? (
                      <GuardedValue id={id} field={field} query={queries.guarded.get(field)!} />
                    ) : (
                      <Value value={record[field]} depth={1} />
                    )}
                  </dd>
                </div>
              ))}
            </dl>
          </Card>
        </div>
        <div>
          {queries.parents && <Relatives title="Parents" id={id} query={queries.parents} pathOf={pathOf} />}
          <Relatives title="Children" id={id} query={queries.source.children} pathOf={pathOf} />
        </div>
      </div>
    </>
  );
}

function GuardedValue({ id, field, query }: { id: string; field: string; query: TableQueries['values'] }): ReactNode {
  const { data, error } = useQuery(query, { variables: { id } });
  if (error) return <span className="muted">{messageOf(error)}</span>;
  return data && <Value value={data.record?.[field]} depth={1} />;
}

function Relatives({
  title,
  id,
  query,
  pathOf,
}: { title: string; query: DocumentNode } & Pick<Props, 'id' | 'pathOf'>): ReactNode {
  const [first, setFirst] = useState(12);
  const { data, fallback } = useLiveQuery<BranchData, object>(query, { id, first });
  const { totalCount, edges } = pageOf(data);
  return (
    <Card title={title} count={totalCount}>
      {data ? (
        <RecordList
          rows={edges.map(({ node }) => ({ record: { ...node, href: pathOf(node.id) } }))}
          total={totalCount}
          loadMore={async () => setFirst(first + 100)}
          empty="None."
        />
      ) : (
        fallback
      )}
    </Card>
  );
}
