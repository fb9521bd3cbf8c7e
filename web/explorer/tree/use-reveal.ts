import { useEffect, useRef } from 'react';
import { rowIdOf } from './tree-rows';
import type { TreeRecord } from './tree-source';
import type { LoadedRows } from './use-tree-rows';

export interface Reveal {
  /** From just below the top of the tree down to the record to show. */
  path: TreeRecord[];
  topId: string | null;
}

/** Makes each branch on the way load the part that holds the next step, then reports the row, once. */
export function useReveal(reveal: Reveal | undefined, tree: LoadedRows, onShown: (rowId: string) => void): void {
  const progress = useRef({ reveal, sought: new Set<string>(), isDone: false });

  useEffect(() => {
    if (progress.current.reveal !== reveal) progress.current = { reveal, sought: new Set(), isDone: false };
    const { sought, isDone } = progress.current;
    if (!reveal || isDone) return;

    const ids = reveal.path.map(({ id }) => id);
    for (const [index, step] of reveal.path.entries()) {
      if (tree.rows.has(rowIdOf(reveal.topId, ids.slice(0, index + 1)))) continue;
      const branch = tree.branches.get(ids[index - 1] ?? reveal.topId);
      if (branch?.page && (branch.page.pageInfo.hasNextPage || branch.page.after) && !sought.has(step.id)) {
        sought.add(step.id);
        void branch.showChild(step);
      }
      return;
    }
    progress.current.isDone = true;
    onShown(rowIdOf(reveal.topId, ids));
  });
}
