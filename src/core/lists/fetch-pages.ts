import type { Operation } from '../operation/operation';
import { PageBatch } from './page-batch';
import type { PageQuery } from './page-query';

/** Fetches a field's value for each owner, in one statement. */
export async function fetchPages(
  operation: Operation,
  query: PageQuery,
  { ids, weights }: { ids: string[]; weights: number[] },
): Promise<unknown[]> {
  const batch = new PageBatch(operation, await operation.view(), query, ids);
  const result = await operation.run(batch.statement);
  batch.spend(result, weights);
  return batch.values(result, ids);
}
