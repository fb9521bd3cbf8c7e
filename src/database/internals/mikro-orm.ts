// What Stemma uses of MikroORM's start-up beyond its documented API. test/faults/orm-environment.test.ts holds it.

import { MikroORM, PostgreSqlDriver, type Options } from '@mikro-orm/postgresql';

/**
 * The steps of `MikroORM.init`, short of connecting, with `options` as the only configuration. `init` itself copies
 * the MIKRO_ORM_* lines of ./.env into `process.env`, and lets such variables overrule the options that it is given.
 * They are meant for the application's own MikroORM, not for the one that Stemma opens.
 */
export async function initWithoutEnvironment(options: Options): Promise<MikroORM> {
  // MikroORM writes this variable whenever a configuration changes.
  const colors = process.env.MIKRO_ORM_COLORS;
  const orm = new MikroORM({ ...options, driver: PostgreSqlDriver, allowGlobalContext: true });
  await orm.discoverEntities();
  orm.config.set('allowGlobalContext', false);
  orm.em.getPlatform().init(orm);
  if (colors === undefined) delete process.env.MIKRO_ORM_COLORS;
  else process.env.MIKRO_ORM_COLORS = colors;
  return orm;
}
