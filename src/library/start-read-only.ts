import { GraphQLSchema, isObjectType } from 'graphql';
import type { Declaration } from '../core/engine/declaration';
import type { Runtime } from '../core/engine/runtime';
import { adaptToUnguarded } from '../shapes/hierarchy/unguarded';
import { sourceMakers } from '../shapes/history/history-source';

/** Starts a Runtime without its mutations, on tables that may have no guards. */
export async function startReadOnly(runtime: Runtime, declarations: Declaration[]): Promise<void> {
  const { catalog } = runtime;
  // Only the guards record history, so a model that has it still needs them.
  await runtime.start(sourceMakers(catalog).length > 0 ? declarations : []);
  await adaptToUnguarded(runtime.operation({}));

  const config = runtime.schema.toConfig();
  // The other types are found from the queries. One that only implements an interface would not be.
  const types = config.types.filter((type) => isObjectType(type) && type.getInterfaces().length > 0);
  runtime.schema = new GraphQLSchema({ ...config, mutation: undefined, types });
}
