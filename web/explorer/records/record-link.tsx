import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { RecordNameDocument } from '../generated/operations';
import { useLiveQuery } from '../ui/use-live-query';

const sections = { Category: 'categories', Person: 'people', Item: 'items', Relationship: 'relationships' };

export interface NamedRecord {
  __typename: 'Category' | 'Person' | 'Item';
  id: string;
  name: string;
}

export function recordPath(type: keyof typeof sections, id: string): string {
  return `/${sections[type]}/${encodeURIComponent(id)}`;
}

export function RecordLink({ record }: { record: NamedRecord }): ReactNode {
  return <Link href={recordPath(record.__typename, record.id)}>{record.name}</Link>;
}

export function RecordLinkById({ id }: { id: string }): ReactNode {
  const { data } = useLiveQuery(RecordNameDocument, { id });
  if (data?.node && 'name' in data.node) return <RecordLink record={data.node} />;
  return <span className="muted">{data ? 'a deleted record' : '…'}</span>;
}
