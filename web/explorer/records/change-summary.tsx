import type { ReactNode } from 'react';
import type { HistoryQuery } from '../generated/operations';
import { RecordLinkById } from './record-link';

type Change = Omit<HistoryQuery['changes']['nodes'][number], 'at' | 'actor'>;

/** What the other end of a link is to this record: when this record is the child, and when it is the parent. */
const roles: Record<string, [string, string]> = {
  categoryTree: ['Parent', 'Subcategory'],
  family: ['Parent', 'Child'],
  reporting: ['Manager', 'Report'],
  series: ['Previous part', 'Next part'],
  itemCategories: ['Category', 'Item'],
  relationships: ['Connection with', 'Connection with'],
};

function Place({ id }: { id: unknown }): ReactNode {
  return typeof id === 'string' ? <RecordLinkById id={id} /> : 'the top level';
}

function differing(before: unknown, after: unknown): string[] {
  const [old, current] = [before, after] as Change['before'][];
  return Object.keys({ ...old, ...current }).filter(
    (name) => JSON.stringify(old?.[name]) !== JSON.stringify(current?.[name]),
  );
}

function describeUpdate({ before, after }: Change): string {
  const changed = differing(before, after).filter((name) => !['version', 'updatedAt'].includes(name));
  const others = changed
    .filter((name) => name !== 'name')
    .map((name) =>
      name === 'attributes' ? `attributes (${differing(before?.[name], after?.[name]).join(', ')})` : name,
    )
    .join(', ');
  if (!changed.includes('name')) return others ? `Changed ${others}` : 'Updated';
  return `Renamed from “${String(before?.name)}” to “${String(after?.name)}”${others && `; changed ${others}`}`;
}

export function ChangeSummary({ change, recordId }: { change: Change; recordId: string }): ReactNode {
  const { action, link, before, after, relatedIds } = change;
  if (action === 'CREATED') return 'Created';
  if (action === 'DELETED') return 'Deleted';
  if (!link || (link === 'relationships' && relatedIds.length !== 1)) return describeUpdate(change);

  const row = after ?? before ?? {};
  const isChild = (row.childId ?? row.itemId) === recordId;
  const role = roles[link]?.[isChild ? 0 : 1] ?? 'Link with';
  const other = (
    <Place id={isChild ? (row.parentId ?? row.categoryId) : (row.childId ?? row.itemId ?? relatedIds[0])} />
  );

  if (action === 'MOVED' && before?.parentId !== after?.parentId) {
    if (!isChild)
      return (
        <>
          {role} {other} moved {after?.parentId === recordId ? 'in' : 'out'}
        </>
      );
    return (
      <>
        Moved from <Place id={before?.parentId} /> to <Place id={after?.parentId} />
      </>
    );
  }
  if (action === 'MOVED')
    return isChild ? (
      <>Reordered in {other}</>
    ) : (
      <>
        {role} {other} reordered
      </>
    );
  if (isChild && !(row.parentId ?? row.categoryId))
    return action === 'UNLINKED' ? 'Left the top level' : 'Placed at the top level';
  return (
    <>
      {role} {other} {{ LINKED: 'added', UNLINKED: 'removed', UPDATED: 'changed' }[action]}
    </>
  );
}
