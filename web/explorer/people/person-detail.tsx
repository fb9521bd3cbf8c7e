import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { PersonConnectionsDocument, PersonDocument, type PersonQuery } from '../generated/operations';
import { diagramViews, type DiagramViewName } from '../diagram/diagram-views';
import { PersonDiagram } from '../diagram/person-diagram';
import { AttributesCard } from '../records/attributes-card';
import { HistoryCard } from '../records/history-card';
import { MissingRecord } from '../records/missing-record';
import { RecordHeader } from '../records/record-header';
import { recordPath } from '../records/record-link';
import { RecordList } from '../records/record-list';
import { ActionButton } from '../ui/action-button';
import { Card } from '../ui/card';
import { formatConstant } from '../ui/format';
import { MoreButton } from '../ui/more-button';
import { useLiveQuery } from '../ui/use-live-query';
import { PathView } from './path-view';
import { AddConnectionDialog, AddParentDialog } from './person-dialogs';

type Person = NonNullable<PersonQuery['person']>;

const tabs = [
  ...Object.entries(diagramViews).map(([name, { title }]) => ({ name, title })),
  { name: 'path', title: 'Path' },
];

/** The first drawing that has something to show. */
function firstView({ parents, children, manager, reports, connections }: Person): DiagramViewName {
  if (parents.totalCount + children.totalCount > 0) return 'family';
  if (manager || reports.totalCount > 0) return 'org';
  return connections.totalCount > 0 ? 'connections' : 'family';
}

export function PersonDetail({ id, view, otherId }: { id: string; view?: string; otherId?: string }): ReactNode {
  const { data, fallback } = useLiveQuery(PersonDocument, { id });
  const [dialog, setDialog] = useState<'parent' | 'connection'>();
  if (!data) return fallback;
  const { person } = data;
  if (!person) return <MissingRecord noun="person" />;

  const tab = tabs.find(({ name }) => name === view)?.name ?? firstView(person);

  return (
    <>
      <RecordHeader title={person.name} record={person} query={PersonDocument}>
        <ActionButton icon="plus" label="Add parent" onClick={() => setDialog('parent')} />
        <ActionButton icon="plus" label="Add connection" onClick={() => setDialog('connection')} />
      </RecordHeader>
      <section className="card views">
        <nav aria-label="Views" className="tabs">
          {tabs.map(({ name, title }) => (
            <Link
              key={name}
              href={`${recordPath('Person', id)}/${name}`}
              aria-current={name === tab ? 'page' : undefined}
            >
              {title}
            </Link>
          ))}
        </nav>
        {tab === 'path' ? (
          <PathView id={id} otherId={otherId} />
        ) : (
          <PersonDiagram key={tab} centerId={id} viewName={tab as DiagramViewName} />
        )}
      </section>
      <div className="columns">
        <div>
          <RelativesCards person={person} />
          <ConnectionsCard id={id} />
        </div>
        <div>
          <AttributesCard record={person} />
          <HistoryCard id={id} />
        </div>
      </div>
      {dialog === 'parent' && <AddParentDialog person={person} onClose={() => setDialog(undefined)} />}
      {dialog === 'connection' && <AddConnectionDialog person={person} onClose={() => setDialog(undefined)} />}
    </>
  );
}

function RelativesCards({ person: { parents, children, manager, reports } }: { person: Person }): ReactNode {
  const family = [
    { role: 'parent', ...parents },
    { role: 'child', ...children },
  ].flatMap(({ role, edges }) =>
    edges.map(({ kind, node }) => ({
      record: node,
      note: kind && kind !== 'BIRTH' ? `${role} (${formatConstant(kind)})` : role,
    })),
  );
  const colleagues = [
    ...(manager ? [{ record: manager, note: 'manager' }] : []),
    ...reports.nodes.map((record) => ({ record, note: 'report' })),
  ];
  return (
    <>
      <Card title="Family">
        <RecordList rows={family} total={parents.totalCount + children.totalCount} empty="No parents or children." />
      </Card>
      {colleagues.length > 0 && (
        <Card title="Reporting lines">
          <RecordList rows={colleagues} total={reports.totalCount + (manager ? 1 : 0)} empty="" />
        </Card>
      )}
    </>
  );
}

function ConnectionsCard({ id }: { id: string }): ReactNode {
  const { data, fallback, fetchMore } = useLiveQuery(PersonConnectionsDocument, { id });
  const connections = data?.person?.connections;
  const rows = connections?.edges.map(({ node, label, relationship }) => ({
    record: node,
    note: <Link href={recordPath('Relationship', relationship.id)}>{formatConstant(label)}</Link>,
  }));
  return (
    <Card title="Connections" count={connections?.totalCount}>
      {rows ? <RecordList rows={rows} empty="No connections." /> : fallback}
      {connections?.pageInfo.hasNextPage && (
        <MoreButton load={() => fetchMore({ after: connections.pageInfo.endCursor })} />
      )}
    </Card>
  );
}
