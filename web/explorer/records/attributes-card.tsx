import { useState, type ReactNode } from 'react';
import { ActionButton } from '../ui/action-button';
import { Card } from '../ui/card';
import { AttributesDialog, type RecordWithAttributes } from './attributes-dialog';

export function Value({ value, depth }: { value: unknown; depth: number }): ReactNode {
  if (typeof value === 'string') return value;
  if (typeof value !== 'object' || value === null || depth > 2 || Object.keys(value).length === 0) {
    return <code>{JSON.stringify(value)}</code>;
  }
  if (Array.isArray(value)) {
    return value.map((entry, index) => (
      <div key={index} className="attribute-entry">
        <Value value={entry} depth={depth + 1} />
      </div>
    ));
  }
  return (
    <dl className="attributes">
      {Object.entries(value).map(([name, entry]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            <Value value={entry} depth={depth + 1} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function AttributesCard({ record }: { record: RecordWithAttributes }): ReactNode {
  const [isEditing, setEditing] = useState(false);
  const { attributes } = record;
  return (
    <Card title="Attributes" action={<ActionButton icon="edit" label="Edit" onClick={() => setEditing(true)} />}>
      {Object.keys(attributes).length === 0 ? (
        <p className="muted">No attributes.</p>
      ) : (
        <Value value={attributes} depth={0} />
      )}
      {isEditing && <AttributesDialog record={record} onClose={() => setEditing(false)} />}
    </Card>
  );
}
