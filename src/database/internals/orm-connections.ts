// MikroORM leaves its pool and its transactions to its query builder. This picks the file that knows the installed one.

import * as knex from './knex';
import * as kysely from './kysely';
import { IS_MIKRO_ORM_7 } from './orm-version';

export type { OpenClient } from './knex';

const builder: typeof knex = IS_MIKRO_ORM_7 ? kysely : knex;

export const {
  clientOf,
  configuredValidation,
  contextOn,
  driverOptionsFor,
  hasEnded,
  hookOrmPool,
  interceptStatements,
  openLikeOrm,
  ormPoolStats,
} = builder;
