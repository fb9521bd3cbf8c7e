import type { Database } from '../../database/database';
import type { StatementObserver } from '../../database/statement';
import type { Catalog } from '../metadata/catalog';
import type { RowReader } from '../sql/row-reader';
import type { CallerOptions } from './caller';
import type { Limits } from './limits';

/** @internal */
export interface OperationOptions {
  /** The catalog for callers with this schema. */
  catalogFor(schema: string | undefined): Catalog;
  /** Fails if the caller's schema lacks its guards. */
  requireGuards(operation: { catalog: Catalog } & RowReader): Promise<void> | undefined;
  database: Database;
  limits: Limits;
  observe: StatementObserver;
  /** Whether the relations below a root field are fetched in its round trip. */
  fetchAhead: boolean;
  /** Whether the server has refused numbers that would be rounded. An application's own server has not. */
  numbersChecked: boolean;
  /** Whether some table had row-level security at start-up. */
  rowSecurity: boolean;
  caller: CallerOptions;
}
