import { useRef, useState, type ReactNode } from 'react';
import { UpdateDialog } from '../edits/update-dialog';
import { useEdit } from '../edits/use-edit';
import {
  SetCategoryAttributesDocument,
  SetItemAttributesDocument,
  SetPersonAttributesDocument,
  SetRelationshipAttributesDocument,
} from '../generated/operations';
import { Icon } from '../ui/icon';
import { attributesOf, mergePatch, rowsOf, type AttributeRow } from './attribute-rows';

const mutations = {
  Category: SetCategoryAttributesDocument,
  Item: SetItemAttributesDocument,
  Person: SetPersonAttributesDocument,
  Relationship: SetRelationshipAttributesDocument,
};

export interface RecordWithAttributes {
  __typename: keyof typeof mutations;
  id: string;
  name?: string;
  version: number;
  attributes: Record<string, unknown>;
}

export function AttributesDialog({
  record,
  onClose,
}: {
  record: RecordWithAttributes;
  onClose: () => void;
}): ReactNode {
  const edit = useEdit();
  const [original] = useState(record.attributes);
  const [rows, setRows] = useState<AttributeRow[]>(() => [...rowsOf(original), { name: '', text: '' }]);
  const list = useRef<HTMLDivElement>(null);
  const subject = record.name === undefined ? 'the connection' : `“${record.name}”`;

  /** There is always an empty row at the end, so adding an attribute needs no button. */
  function change(index: number, values: Partial<AttributeRow>): void {
    const changed = rows.with(index, { ...rows[index], ...values });
    setRows(index === rows.length - 1 ? [...changed, { name: '', text: '' }] : changed);
  }

  function remove(index: number): void {
    setRows(rows.toSpliced(index, 1));
    list.current?.children[index].querySelector('input')?.focus();
  }

  async function save(_field: unknown, expectedVersion: number): Promise<void> {
    await edit({
      mutation: mutations[record.__typename] as typeof SetItemAttributesDocument,
      variables: { id: record.id, attributes: mergePatch(original, attributesOf(rows)), expectedVersion },
      message: `Changed the attributes of ${subject}`,
    });
  }

  return (
    <UpdateDialog title={`Attributes of ${subject}`} record={record} onSubmit={save} onClose={onClose}>
      <div className="attribute-rows" ref={list}>
        {rows.map(({ name, text }, index) => (
          <div key={index}>
            <input
              aria-label={`Name of attribute ${index + 1}`}
              placeholder="Name"
              autoComplete="off"
              value={name}
              onChange={(event) => change(index, { name: event.target.value })}
            />
            <input
              aria-label={`Value of ${name || `attribute ${index + 1}`}`}
              placeholder="Value"
              autoComplete="off"
              value={text}
              onChange={(event) => change(index, { text: event.target.value })}
            />
            {index < rows.length - 1 && (
              <button
                type="button"
                className="button quiet square"
                aria-label={`Remove ${name}`}
                onClick={() => remove(index)}
              >
                <Icon name="close" />
              </button>
            )}
          </div>
        ))}
      </div>
      <p className="note">
        A value is text, unless it is JSON such as 12.5, true or ["a", "b"]. In quotes, "12" is text too.
      </p>
    </UpdateDialog>
  );
}
