import type { GraphQLResolveInfo } from 'graphql';
import { loadBatched, type Owners } from './batch';
import { splitId } from './global-id';
import type { Operation } from './operation';
import { fetchPages } from './paging/fetch-pages';
import { pageQuery } from './paging/page-query';
import { recordItself } from './record-lists';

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
      };
      const found = await fetchPages(operation, pageQuery(operation, info, 'one', recordItself(table)), owners);
      found.forEach((node, index) => (nodes[indexes[index]] = node as object | null));
    }
    return nodes;
  });
}
