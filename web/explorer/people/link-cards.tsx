import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useCanWrite } from '../app/access';
import { useEdit } from '../edits/use-edit';
import {
  PersonChildrenDocument,
  PersonConnectionsDocument,
  PersonReportsDocument,
  RemoveParentDocument,
} from '../generated/operations';
import { recordPath } from '../records/record-link';
import { RecordList, type RecordRow } from '../records/record-list';
import { ActionButton } from '../ui/action-button';
import { Card } from '../ui/card';
import { formatConstant } from '../ui/format';
import { Icon } from '../ui/icon';
import { useLiveQuery } from '../ui/use-live-query';
import { AddConnectionDialog, CorrectConnectionDialog, useDisconnect, type Connection } from './connection-dialogs';
import { AddRelativeDialog, CorrectParentDialog, type ParentLink } from './parent-dialogs';
import type { Person } from './person-dialogs';

function CorrectButton({ label, onClick }: { label: string; onClick: () => void }): ReactNode {
  if (!useCanWrite()) return null;
  return (
    <button className="button quiet square correct" aria-label={label} title={label} onClick={onClick}>
      <Icon name="edit" />
    </button>
  );
}

export function FamilyCard({ person }: { person: Person }): ReactNode {
  const { data, fallback, fetchMore } = useLiveQuery(PersonChildrenDocument, { id: person.id });
  const [corrected, setCorrected] = useState<ParentLink>();
  const [addedRole, setAddedRole] = useState<'parent' | 'child'>();
  const edit = useEdit();
  const children = data?.person?.children;
  if (!children) return <Card title="Family">{fallback}</Card>;

  function rowOf(role: 'parent' | 'child', { kind, node }: Person['parents']['edges'][number]): RecordRow {
    const [parent, child] = role === 'parent' ? [node, person] : [person, node];
    const remove = (): void =>
      void edit({
        mutation: RemoveParentDocument,
        variables: { person: child.id, parent: parent.id },
        message: `Removed “${parent.name}” as a parent of “${child.name}”`,
        failure: `The ${role} was not removed`,
      });
    return {
      record: node,
      note: (
        <>
          {kind && kind !== 'BIRTH' ? `${role} (${formatConstant(kind)})` : role}
          <CorrectButton
            label={`Correct the ${role} ${node.name}`}
            onClick={() => setCorrected({ parent, child, kind: kind ?? 'BIRTH' })}
          />
        </>
      ),
      remove: { label: `Remove the ${role} ${node.name}`, onClick: remove },
    };
  }

  const actions = (['parent', 'child'] as const).map((role) => (
    <ActionButton key={role} icon="plus" label={`Add ${role}`} onClick={() => setAddedRole(role)} />
  ));
  return (
    <Card title="Family" action={actions}>
      {' '}
      <RecordList
        rows={[
          ...person.parents.edges.map((edge) => rowOf('parent', edge)),
          ...children.edges.map((edge) => rowOf('child', edge)),
        ]}
        total={person.parents.edges.length + children.totalCount}
        loadMore={() => fetchMore({ after: children.pageInfo.endCursor })}
        empty="No parents or children."
      />
      {addedRole && <AddRelativeDialog person={person} role={addedRole} onClose={() => setAddedRole(undefined)} />}
      {corrected && <CorrectParentDialog link={corrected} onClose={() => setCorrected(undefined)} />}
    </Card>
  );
}

export function ReportingCard({ person: { id, manager } }: { person: Person }): ReactNode {
  const { data, fallback, fetchMore } = useLiveQuery(PersonReportsDocument, { id });
  const reports = data?.person?.reports;
  const above = manager ? [{ record: manager, note: 'manager' }] : [];
  return (
    <Card title="Reporting lines">
      {reports ? (
        <RecordList
          rows={[...above, ...reports.nodes.map((record) => ({ record, note: 'report' }))]}
          total={above.length + reports.totalCount}
          loadMore={() => fetchMore({ after: reports.pageInfo.endCursor })}
          empty="No manager or reports."
        />
      ) : (
        fallback
      )}
    </Card>
  );
}

export function ConnectionsCard({ person }: { person: Person }): ReactNode {
  const { data, fallback, fetchMore } = useLiveQuery(PersonConnectionsDocument, { id: person.id });
  const [corrected, setCorrected] = useState<Connection>();
  const [isAdding, setAdding] = useState(false);
  const disconnect = useDisconnect();
  const connections = data?.person?.connections;
  if (!connections) return <Card title="Connections">{fallback}</Card>;
  const rows = connections.edges.map(({ node, label, relationship }): RecordRow => {
    const connection = { relationship, person, other: node, label };
    return {
      record: node,
      note: (
        <>
          <Link href={recordPath('Relationship', relationship.id)}>{formatConstant(label)}</Link>
          <CorrectButton label={`Correct the connection with ${node.name}`} onClick={() => setCorrected(connection)} />
        </>
      ),
      remove: { label: `Remove the connection with ${node.name}`, onClick: () => disconnect(connection) },
    };
  });
  // The attributes that the correction carries over must be the latest, if the user saves despite a conflict.
  const latest = connections.edges.find(({ relationship }) => relationship.id === corrected?.relationship.id);
  return (
    <Card
      title="Connections"
      count={connections.totalCount}
      action={<ActionButton icon="plus" label="Add connection" onClick={() => setAdding(true)} />}
    >
      <RecordList
        rows={rows}
        total={connections.totalCount}
        loadMore={() => fetchMore({ after: connections.pageInfo.endCursor })}
        empty="No connections."
      />
      {isAdding && <AddConnectionDialog person={person} onClose={() => setAdding(false)} />}
      {corrected && (
        <CorrectConnectionDialog
          connection={{ ...corrected, relationship: (latest ?? corrected).relationship }}
          onClose={() => setCorrected(undefined)}
        />
      )}
    </Card>
  );
}
