import type { EntityManager } from '@mikro-orm/postgresql';
import type { Footprint } from '../footprint/footprint';
import type { Catalog } from '../metadata/catalog';
import { rowPoliciesSql } from '../sql/row-policies';
import type { RowReader } from '../sql/row-reader';
import { View } from '../sql/view';
import { timelineOf, type AsOf } from './as-of';
import type { Caller } from './caller';
import type { Sessions } from './sessions';

/** What opening a view uses of an operation. */
interface Viewer extends RowReader {
  catalog: Catalog;
  caller: Caller;
  sessions: Sessions;
  em: EntityManager;
  asOf: (() => AsOf) | undefined;
  footprint: Footprint | undefined;
  options: { rowSecurity: boolean; requireGuards(operation: Viewer): Promise<void> | undefined };
  once<T>(key: unknown, make: () => T): T;
}

/** What the caller may see: of the present, or of the moment of `@asOf`. */
export function openView(operation: Viewer): View | Promise<View> {
  const { catalog, caller, asOf } = operation;
  if (!asOf) return presentView(operation);
  operation.footprint?.giveUp();
  return operation.once(asOf, async () =>
    timelineOf(catalog)!.viewAt(operation, await presentView(operation), asOf(), !caller.transaction),
  );
}

function presentView(operation: Viewer): View | Promise<View> {
  const { catalog, caller, options } = operation;
  const hasFilters = View.hasFilters(catalog, caller.baseEm);
  // A caller's transaction or settings may hold another role or search path than the one that start-up looked at.
  const mayHavePolicies =
    options.rowSecurity || caller.settings.length > 0 || catalog.schema !== undefined || !!caller.transaction;
  if (!hasFilters && !mayHavePolicies) return View.unrestricted;
  // A filter or a policy can read any table, and the clock.
  operation.footprint?.giveUp();
  // A view knows the filters of the tables that the catalog had when it was made.
  return operation.once(catalog.edition, async () => {
    await options.requireGuards(operation);
    const tables = catalog.all();
    const rows = mayHavePolicies ? await operation.rows<Record<string, string>>(rowPoliciesSql(tables)) : [];
    const policies = new Map(rows.map(({ index, condition }) => [tables[Number(index)], condition]));
    if (!hasFilters) return View.of(catalog, undefined, policies);
    // The caller's rights are today's, so even under `@asOf` a filter gets an EntityManager that reads the present.
    return View.of(catalog, operation.asOf ? operation.sessions.forkHere() : operation.em, policies);
  });
}
