import type { GraphQLResolveInfo } from 'graphql';
import { loadBatched, type Owners } from './batch';
import { splitId } from './global-id';
import type { Operation } from './operation';
import { fetchPages } from './paging/fetch-pages';
import { plainWindow } from './paging/window';
import { recordItself } from './record-lists';
import { selectDirectly } from './selection';

/** Loads a record of any `Node` type from its plain id, `Type:id`. Takes one statement for each type in the batch. */
export function loadNode(operation: Operation, info: GraphQLResolveInfo, plainId: string): Promise<object | null> {
  return loadBatched(operation, info, plainId, async ({ ids, weights }) => {
    const parts = ids.map((id) => splitId(id)!);
    const nodes = new Array<object | null>(ids.length).fill(null);
    for (const type of new Set(parts.map((part) => part.type))) {
      const table = operation.catalog.named(type);
      if (!table?.type.isNode) continue;
      const indexes = parts.flatMap((part, index) => (part.type === type ? [index] : []));
      const owners: Owners = {
        ids: indexes.map((index) => parts[index].id),
        weights: indexes.map((index) => weights[index]),
        total: 0,
      };
      const list = recordItself(table);
      const pages = await fetchPages(
        operation,
        { list, window: plainWindow(list, 1), selection: selectDirectly(info) },
        owners,
      );
      pages.forEach((page, index) => (nodes[indexes[index]] = page.nodes.at(0) ?? null));
    }
    return nodes;
  });
}
