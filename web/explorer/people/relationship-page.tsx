import { useState, type ReactNode } from 'react';
import { RelationshipDocument } from '../generated/operations';
import { AttributesCard } from '../records/attributes-card';
import { HistoryCard } from '../records/history-card';
import { MissingRecord } from '../records/missing-record';
import { RecordHeader } from '../records/record-header';
import { recordPath } from '../records/record-link';
import { RecordList } from '../records/record-list';
import { ActionButton } from '../ui/action-button';
import { Card } from '../ui/card';
import { formatConstant } from '../ui/format';
import { useLiveQuery } from '../ui/use-live-query';
import { CorrectConnectionDialog, useDisconnect } from './connection-dialogs';

export function RelationshipPage({ id }: { id: string }): ReactNode {
  const { data, fallback } = useLiveQuery(RelationshipDocument, { id });
  const [isCorrecting, setCorrecting] = useState(false);
  const disconnect = useDisconnect();
  if (!data) return <main>{fallback}</main>;
  if (data.node?.__typename !== 'Relationship') {
    return (
      <main>
        <MissingRecord noun="connection" />
      </main>
    );
  }
  const { type, from, to } = data.node;
  const connection = { relationship: data.node, person: from, other: to, label: type.name };
  const ends = [
    { record: from, note: !type.symmetric && 'from' },
    { record: to, note: !type.symmetric && 'to' },
  ];
  return (
    <main className="detail alone">
      <RecordHeader
        title={`${from.name} ${type.symmetric ? '↔' : '→'} ${to.name}`}
        record={data.node}
        query={RelationshipDocument}
      >
        <ActionButton icon="edit" label="Correct" onClick={() => setCorrecting(true)} />
        <ActionButton
          icon="trash"
          label="Remove"
          onClick={() => disconnect(connection, recordPath('Person', from.id))}
        />
      </RecordHeader>
      {isCorrecting && (
        <CorrectConnectionDialog connection={connection} showsResult onClose={() => setCorrecting(false)} />
      )}
      <div className="columns">
        <div>
          <Card title={`Connection: ${formatConstant(type.name)}`}>
            {type.description && <p className="muted">{type.description}</p>}
            <RecordList rows={ends} empty="" />
          </Card>
        </div>
        <div>
          <AttributesCard record={data.node} />
          <HistoryCard id={id} />
        </div>
      </div>
    </main>
  );
}
