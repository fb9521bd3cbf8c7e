import { print, type DocumentNode } from 'graphql';
import type { ReactNode } from 'react';
import { formatTime } from '../ui/format';
import { Icon } from '../ui/icon';

interface Props {
  title: string;
  record: { id: string; key?: string | null; version?: number; updatedAt?: string };
  /** The query that this page ran, with the record's id as the one variable that it needs. */
  query: DocumentNode;
  children?: ReactNode;
}

export function RecordHeader({ title, record, query, children }: Props): ReactNode {
  const hash = new URLSearchParams({ query: print(query), variables: JSON.stringify({ id: record.id }) });
  return (
    <header className="record-header">
      <title>{`${title} · Stemma`}</title>
      <div>
        <h1>{title}</h1>
        <p className="facts">
          {record.key && <code title="Key">{record.key}</code>}
          {record.version !== undefined && <span>Version {record.version}</span>}
          {record.updatedAt && <span>Updated {formatTime(record.updatedAt)}</span>}
        </p>
      </div>
      <div className="actions">
        {children}
        <a className="button" href={`graphql#${hash}`}>
          <Icon name="code" />
          Open in playground
        </a>
      </div>
    </header>
  );
}
