import type { Branch } from './branch';
import type { TreeRecord } from './tree-source';

export interface RecordRow {
  kind: 'record';
  record: TreeRecord;
  childCount: number;
  parentId: string | null;
}

/** A row that stands for children who are not loaded. */
export interface PlaceholderRow {
  kind: 'loading' | 'first' | 'earlier' | 'more' | 'error';
  branch: Branch | undefined;
}

export type Row = RecordRow | PlaceholderRow;

/** A record with two parents has two rows, so a row's id is the path of record ids that leads to it. */
export function rowIdOf(topId: string | null, ids: string[]): string {
  return [topId ?? 'roots', ...ids].map(encodeURIComponent).join('/');
}

export interface TreeRows {
  rows: Map<string, Row>;
  children: Map<string, string[]>;
  /** The parents whose children are on show; `null` stands for the top level. */
  parentIds: Set<string | null>;
}

export function buildRows(topId: string | null, expanded: Set<string>, branches: Map<string | null, Branch>): TreeRows {
  const tree: TreeRows = { rows: new Map(), children: new Map(), parentIds: new Set() };

  function addChildren(parentRowId: string, parentId: string | null): void {
    const branch = branches.get(parentId);
    const rowIds: string[] = [];
    function add(name: string, row: Row): string {
      const rowId = `${parentRowId}/${name}`;
      // A link table without guards can hold one pair twice.
      if (!tree.rows.has(rowId)) rowIds.push(rowId);
      tree.rows.set(rowId, row);
      return rowId;
    }
    const addPlaceholder = (kind: PlaceholderRow['kind']): string => add(`#${kind}`, { kind, branch });

    tree.parentIds.add(parentId);
    tree.children.set(parentRowId, rowIds);
    if (branch?.page?.after) (['first', 'earlier'] as const).forEach(addPlaceholder);
    for (const { node } of branch?.page?.edges ?? []) {
      const childCount = node.children.totalCount;
      const rowId = add(encodeURIComponent(node.id), { kind: 'record', record: node, childCount, parentId });
      if (childCount > 0 && expanded.has(rowId)) addChildren(rowId, node.id);
    }
    if (branch?.error) addPlaceholder('error');
    else if (!branch?.page) addPlaceholder('loading');
    else if (branch.page.pageInfo.hasNextPage) addPlaceholder('more');
  }

  addChildren(rowIdOf(topId, []), topId);
  return tree;
}
