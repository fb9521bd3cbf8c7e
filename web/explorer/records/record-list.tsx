import type { ReactNode } from 'react';
import { formatNumber } from '../ui/format';
import { RecordLink, type NamedRecord } from './record-link';

interface Props {
  rows: { record: NamedRecord; note?: ReactNode }[];
  /** The size of the whole list, where `rows` is only its beginning and there is no button for more. */
  total?: number;
  empty: string;
}

export function RecordList({ rows, total = 0, empty }: Props): ReactNode {
  if (rows.length === 0) return <p className="muted">{empty}</p>;
  return (
    <ul className="rows">
      {rows.map(({ record, note }, index) => (
        <li key={`${record.id} ${index}`}>
          <RecordLink record={record} />
          {note && <span className="note">{note}</span>}
        </li>
      ))}
      {total > rows.length && <li className="muted">and {formatNumber(total - rows.length)} more</li>}
    </ul>
  );
}
