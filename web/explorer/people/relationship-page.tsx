import type { ReactNode } from 'react';
import { RelationshipDocument } from '../generated/operations';
import { AttributesCard } from '../records/attributes-card';
import { HistoryCard } from '../records/history-card';
import { MissingRecord } from '../records/missing-record';
import { RecordHeader } from '../records/record-header';
import { RecordList } from '../records/record-list';
import { Card } from '../ui/card';
import { formatConstant } from '../ui/format';
import { useLiveQuery } from '../ui/use-live-query';

export function RelationshipPage({ id }: { id: string }): ReactNode {
  const { data, fallback } = useLiveQuery(RelationshipDocument, { id });
  if (!data) return <main>{fallback}</main>;
  if (data.node?.__typename !== 'Relationship') {
    return (
      <main>
        <MissingRecord noun="connection" />
      </main>
    );
  }
  const { type, from, to } = data.node;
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
      />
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
