import type { EntityManager } from '@mikro-orm/postgresql';
import { StemmaError } from '../errors/stemma-error';

// The only place that knows the way by which an EntityManager's statements reach its connection.

type Driver = ReturnType<EntityManager['getDriver']>;
type OrmConnection = ReturnType<Driver['getConnection']>;

/** Passes the text of each statement of `em` and of its forks through `rewrite`. Other EntityManagers are not affected. */
export function rewriteStatements(em: EntityManager, rewrite: (text: string) => Promise<string>): void {
  const real = em.getDriver();
  const through = (connection: OrmConnection): OrmConnection => {
    const execute = async (query: unknown, parameters: unknown[] = [], ...rest: never[]): Promise<unknown> => {
      const { sql, bindings } = asText(query, parameters);
      return connection.execute(await rewrite(em.getPlatform().formatQuery(sql, bindings)), [], ...rest);
    };
    return new Proxy(connection, {
      get(target, name): unknown {
        const value = name === 'execute' ? execute : (Reflect.get(target, name) as unknown);
        return typeof value === 'function' ? value.bind(target) : value;
      },
    });
  };
  const driver = Object.assign(Object.create(real) as Driver, {
    connection: through(real.getConnection('write')),
    getConnection: (type?: 'read' | 'write') => through(real.getConnection(type)),
    // MikroORM would wrap a refusal in an exception of its own, whose message clients are not shown.
    convertException: (error: Error) => (error instanceof StemmaError ? error : real.convertException(error)),
  });
  Object.assign(em, { driver });
}

/** A statement comes as text, or as a query builder that has yet to spell it. */
function asText(query: unknown, bindings: unknown[]): { sql: string; bindings: readonly unknown[] } {
  if (typeof query === 'string') return { sql: query, bindings };
  const builder = query as {
    toSQL?(): { sql: string; bindings: unknown[] };
    toQuery(): { sql: string; params: unknown[] };
  };
  if (builder.toSQL) return builder.toSQL();
  const { sql, params } = builder.toQuery();
  return { sql, bindings: params };
}
