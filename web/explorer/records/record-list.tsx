import type { ReactNode } from 'react';
import { useCanWrite } from '../app/access';
import { formatNumber } from '../ui/format';
import { Icon } from '../ui/icon';
import { MoreButton } from '../ui/more-button';
import { RecordLink, type LinkedRecord } from './record-link';

export interface RecordRow {
  record: LinkedRecord;
  note?: ReactNode;
  /** A button at the row's end that removes the link. Its label should name the record. */
  remove?: { label: string; onClick: () => void };
}

interface Props {
  rows: RecordRow[];
  /** The size of the whole list, where `rows` is only its beginning. */
  total?: number;
  /** Fetches the next page. It goes with `total`. */
  loadMore?: () => Promise<unknown>;
  empty: string;
}

export function RecordList({ rows, total = 0, loadMore, empty }: Props): ReactNode {
  const canWrite = useCanWrite();
  if (rows.length === 0) return <p className="muted">{empty}</p>;
  const rest = total > rows.length && `and ${formatNumber(total - rows.length)} more`;
  return (
    <>
      <ul className="rows">
        {rows.map(({ record, note, remove }, index) => (
          <li key={`${record.id} ${index}`}>
            <RecordLink record={record} />
            {note && <span className="note">{note}</span>}
            {canWrite && remove && (
              <button
                className="button quiet square"
                aria-label={remove.label}
                title={remove.label}
                onClick={remove.onClick}
              >
                <Icon name="close" />
              </button>
            )}
          </li>
        ))}
      </ul>
      {rest && loadMore && <MoreButton label={rest} load={loadMore} />}
    </>
  );
}
