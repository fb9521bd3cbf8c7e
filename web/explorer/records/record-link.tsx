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

/** A record of the built-in model, or one that knows its own page. */
export type LinkedRecord = NamedRecord | { id: string; name: string; href: string };

export function RecordLink({ record }: { record: LinkedRecord }): ReactNode {
  return <Link href={'href' in record ? record.href : recordPath(record.__typename, record.id)}>{record.name}</Link>;
}

export function RecordLinkById({ id }: { id: string }): ReactNode {
  const { data } = useLiveQuery(RecordNameDocument, { id });
  if (data?.node && 'name' in data.node) return <RecordLink record={data.node} />;
  return <span className="muted">{data ? 'a deleted record' : '…'}</span>;
}
