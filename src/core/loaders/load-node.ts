import type { GraphQLResolveInfo } from 'graphql';
import { fetchPages } from '../lists/fetch-pages';
import { pageQuery } from '../lists/page-query';
import { recordItself } from '../lists/record-lists';
import { splitId } from '../metadata/global-id';
import type { Operation } from '../operation/operation';
import { FieldLoaders, type Owners } from './field-loader';

/** Loads a record of any `Node` type from its plain id, `Type:id`. Takes one statement for each type in the batch. */
export function loadNode(operation: Operation, info: GraphQLResolveInfo, plainId: string): Promise<object | null> {
  return FieldLoaders.of(operation).load(info, plainId, async ({ ids, weights }) => {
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
