import { useApolloClient } from '@apollo/client/react';
import { useEffect, useMemo, useReducer, useState } from 'react';
import { Branch } from './branch';
import { buildRows, type TreeRows } from './tree-rows';
import { Siblings, type TreeSource } from './tree-source';

export interface LoadedRows extends TreeRows {
  branches: Map<string | null, Branch>;
}

/** The rows on show. It watches the children of exactly those records that are open. */
export function useTreeRows(source: TreeSource, topId: string | null, expanded: string[]): LoadedRows {
  const client = useApolloClient();
  const [branches] = useState(() => new Map<string | null, Branch>());
  const [version, changed] = useReducer((count: number) => count + 1, 0);
  // `branches` changes in place; `version` says when.
  const tree = useMemo(
    () => ({ ...buildRows(topId, new Set(expanded), branches), branches }),
    [topId, expanded, branches, version],
  );

  useEffect(() => {
    for (const [id, branch] of branches) {
      if (tree.parentIds.has(id)) continue;
      branch.close();
      branches.delete(id);
    }
    for (const id of tree.parentIds) {
      if (!branches.has(id)) branches.set(id, new Branch(new Siblings(client, source, id), changed));
    }
  }, [tree, branches, client, source]);

  useEffect(() => () => branches.forEach((branch) => branch.close()), [branches]);
  return tree;
}
