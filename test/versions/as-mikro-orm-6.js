// MikroORM 7 under the names of MikroORM 6, which the tests are written in. Only a test's own calls are translated.
const decorators = require('@mikro-orm/decorators/legacy');
// The resolver answers the package's own name with this file.
const orm = require('real-mikro-orm');

/** Adds `methods` for the tests alone: a call from Stemma's source finds none of them, as in an application. */
function addForTests(prototype, methods) {
  for (const [name, method] of Object.entries(methods)) {
    Object.defineProperty(prototype, name, {
      configurable: true,
      get: () => (/[/\\]test[/\\]/.test(new Error().stack.split('\n')[2]) ? method : undefined),
    });
  }
}

const renamed = (names) =>
  Object.fromEntries(
    Object.entries(names).map(([old, name]) => [
      old,
      function (...args) {
        return this[name](...args);
      },
    ]),
  );

addForTests(
  orm.SqlSchemaGenerator.prototype,
  renamed({
    createSchema: 'create',
    updateSchema: 'update',
    dropSchema: 'drop',
    clearDatabase: 'clear',
    refreshDatabase: 'refresh',
  }),
);
addForTests(
  require('@mikro-orm/migrations').Migrator.prototype,
  renamed({ createMigration: 'create', checkMigrationNeeded: 'checkSchema' }),
);
addForTests(orm.EntityManager.prototype, {
  persistAndFlush(entity) {
    return this.persist(entity).flush();
  },
  removeAndFlush(entity) {
    return this.remove(entity).flush();
  },
});

const { addFilter } = Object.getPrototypeOf(Object.getPrototypeOf(orm.EntityManager.prototype));
orm.EntityManager.prototype.addFilter = function (name, cond, entity, options = true) {
  const rest = typeof options === 'boolean' ? { default: options } : options;
  return addFilter.call(this, typeof name === 'string' ? { name, cond, entity, ...rest } : name);
};

class MikroORM extends orm.MikroORM {
  static init({ driverOptions, ...options }) {
    const { connectionString, ...pool } = driverOptions?.connection ?? driverOptions ?? {};
    const schemaGenerator = { defaultUpdateRule: 'cascade', ...options.schemaGenerator };
    return super.init({
      clientUrl: connectionString,
      ...options,
      schemaGenerator,
      driverOptions: { connectionString, ...pool },
    });
  }
}

module.exports = { ...orm, ...decorators, MikroORM };
