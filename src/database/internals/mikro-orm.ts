// What Stemma uses of MikroORM's start-up beyond its documented API. test/faults/orm-environment.test.ts holds it.

import { MikroORM, PostgreSqlDriver, type Options } from '@mikro-orm/postgresql';
import { IS_MIKRO_ORM_7 } from './orm-version';

/**
 * The steps of `MikroORM.init`, short of connecting, with `options` as the only configuration. `init` itself copies
 * the MIKRO_ORM_* lines of ./.env into `process.env`, and lets such variables overrule the options that it is given.
 * They are meant for the application's own MikroORM, not for the one that Stemma opens.
 */
export async function initWithoutEnvironment(options: Options): Promise<MikroORM> {
  if (IS_MIKRO_ORM_7) return withoutVariables(() => new MikroORM(options));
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

/** MikroORM 7 does all of that in its constructor, and reads no file, but takes each option that is not given from a variable. */
function withoutVariables<T>(work: () => T): T {
  const isOrms = (name: string): boolean => name.startsWith('MIKRO_ORM_');
  const hidden = Object.entries(process.env).filter(([name]) => isOrms(name));
  const clear = (): void => Object.keys(process.env).forEach((name) => isOrms(name) && delete process.env[name]);
  clear();
  try {
    return work();
  } finally {
    clear();
    Object.assign(process.env, Object.fromEntries(hidden));
  }
}
