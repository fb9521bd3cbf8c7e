import { useState, type ReactNode } from 'react';
import { PersonDocument } from '../generated/operations';
import { AttributesCard } from '../records/attributes-card';
import { HistoryCard } from '../records/history-card';
import { MissingRecord } from '../records/missing-record';
import { RecordHeader } from '../records/record-header';
import { ActionButton } from '../ui/action-button';
import { useLiveQuery } from '../ui/use-live-query';
import { ConnectionsCard, FamilyCard, ReportingCard } from './link-cards';
import { ManagerDialog } from './manager-dialog';
import { PersonCharts } from './person-charts';
import { CorrectPersonDialog, DeletePersonDialog } from './person-dialogs';

export function PersonDetail({ id, view, isWide }: { id: string; view?: string; isWide: boolean }): ReactNode {
  const { data, fallback } = useLiveQuery(PersonDocument, { id });
  const [dialog, setDialog] = useState<'correct' | 'manager' | 'delete'>();
  if (!data) return fallback;
  const { person } = data;
  if (!person) return <MissingRecord noun="person" />;
  if (isWide) return <PersonCharts person={person} view={view} isWide />;

  const props = { person, onClose: () => setDialog(undefined) };
  return (
    <>
      <RecordHeader title={person.name} record={person} query={PersonDocument}>
        <ActionButton icon="edit" label="Correct" onClick={() => setDialog('correct')} />
        <ActionButton icon="move" label="Change manager" onClick={() => setDialog('manager')} />
        <ActionButton icon="trash" label="Delete" onClick={() => setDialog('delete')} />
      </RecordHeader>
      <PersonCharts person={person} view={view} isWide={false} />
      <div className="columns">
        <div>
          <FamilyCard person={person} />
          {(person.manager || person.reports.totalCount > 0) && <ReportingCard person={person} />}
          <ConnectionsCard person={person} />
        </div>
        <div>
          <AttributesCard record={person} />
          <HistoryCard id={id} />
        </div>
      </div>
      {dialog === 'correct' && <CorrectPersonDialog {...props} />}
      {dialog === 'manager' && <ManagerDialog {...props} proposed={person.manager} />}
      {dialog === 'delete' && <DeletePersonDialog {...props} />}
    </>
  );
}
