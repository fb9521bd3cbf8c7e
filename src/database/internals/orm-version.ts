import * as orm from '@mikro-orm/postgresql';

/** MikroORM 6 builds its queries with knex, and MikroORM 7 with Kysely. */
export const IS_MIKRO_ORM_7 = 'Kysely' in orm;
