import type { ItemInstance } from '@headless-tree/core';
import { useEffect, type KeyboardEvent, type ReactNode } from 'react';
import { messageOf } from '../ui/error-message';
import { formatNumber, plural } from '../ui/format';
import { Highlight } from '../ui/highlight';
import { Icon } from '../ui/icon';
import type { Row } from './tree-rows';

export const rowHeight = 32;
export const indent = 18;

export function labelOf(row: Row): string {
  if (row.kind === 'record') return row.record.name;
  if (row.kind === 'error') return `Try again: ${messageOf(row.branch?.error)}`;
  return { loading: 'Loading…', more: 'Loading more…', first: 'Back to the first', earlier: 'Show earlier' }[row.kind];
}

interface Props {
  item: ItemInstance<Row>;
  top: number;
  isSelected: boolean;
  isTabStop: boolean;
  searchText: string;
  onKeyDown: (event: KeyboardEvent, item: ItemInstance<Row>) => void;
}

export function TreeRow({ item, top, isSelected, isTabStop, searchText, onKeyDown }: Props): ReactNode {
  const row = item.getItemData();

  // Only rows near the viewport exist, so this one being here means the end of the loaded part is in sight.
  const branch = row.kind === 'more' ? row.branch : undefined;
  useEffect(() => branch?.showMore(), [branch, branch?.page]);

  function takeFocus(): void {
    if (!branch) return item.setFocused();
    // This row is about to move far down and out of the page, and would take the focus with it.
    item.getItemAbove()?.setFocused();
    item.getTree().updateDomFocus();
  }

  const childCount = row.kind === 'record' ? row.childCount : 0;
  const toggle = (): void => (item.isExpanded() ? item.collapse() : item.expand());
  return (
    <div
      {...item.getProps()}
      className={`tree-row ${row.kind}${item.isUnorderedDragTarget() ? ' drop-target' : ''}`}
      style={{ top, height: rowHeight, paddingLeft: item.getItemMeta().level * indent + 2 }}
      aria-description={childCount > 0 ? plural(childCount, 'child', 'children') : undefined}
      aria-selected={isSelected}
      tabIndex={isTabStop ? 0 : -1}
      onFocus={takeFocus}
      onClick={() => item.primaryAction()}
      onKeyDown={(event) => onKeyDown(event, item)}
    >
      <span
        className="toggle"
        onClick={(event) => {
          if (!item.isFolder()) return;
          event.stopPropagation();
          toggle();
        }}
      >
        {item.isFolder() && <Icon name="chevron" />}
      </span>
      <span className="name" title={labelOf(row)}>
        <Highlight text={labelOf(row)} part={row.kind === 'record' ? searchText : ''} />
      </span>
      {childCount > 0 && <span className="count" data-count={formatNumber(childCount)} />}
    </div>
  );
}
