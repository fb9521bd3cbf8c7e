import type { Operation } from '../operation/operation';
import { PageBatch } from './page-batch';
import { planPages } from './page-plan';
import type { PageQuery } from './page-query';

/** Fetches a field's value for each owner, in one statement. */
export async function fetchPages(
  operation: Operation,
  query: PageQuery,
  owners: { ids: string[]; weights: number[] },
): Promise<unknown[]> {
  const plan = planPages(query, owners.ids, await operation.view(), operation.budget.remaining);
  return new PageBatch(operation, plan, await operation.run(plan.statement), owners).values();
}
