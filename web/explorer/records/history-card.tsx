import type { ReactNode } from 'react';
import { HistoryDocument } from '../generated/operations';
import { Card } from '../ui/card';
import { formatTime } from '../ui/format';
import { MoreButton } from '../ui/more-button';
import { useLiveQuery } from '../ui/use-live-query';
import { ChangeSummary } from './change-summary';

export function HistoryCard({ id }: { id: string }): ReactNode {
  const { data, fallback, fetchMore } = useLiveQuery(HistoryDocument, { id });
  if (!data) return <Card title="History">{fallback}</Card>;
  const { nodes, pageInfo } = data.changes;
  return (
    <Card title="History">
      {nodes.length === 0 && <p className="muted">No changes are on record.</p>}
      <ol className="history">
        {nodes.toReversed().map((change) => (
          <li key={change.cursor}>
            <div>
              <ChangeSummary change={change} recordId={id} />
            </div>
            <span className="note">
              <time dateTime={change.at}>{formatTime(change.at)}</time>
              {change.actor && ` · ${change.actor}`}
            </span>
          </li>
        ))}
      </ol>
      {pageInfo.hasPreviousPage && (
        <MoreButton label="Show older" load={() => fetchMore({ before: pageInfo.startCursor })} />
      )}
    </Card>
  );
}
