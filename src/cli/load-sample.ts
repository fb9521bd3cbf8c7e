import { execute, getOperationAST, parse } from 'graphql';
import type { Runtime } from '../core/engine/runtime';
import { sampleMutations } from '../model/sample-data';

/** Writes the sample through the API, all or nothing, so that it has a history like any other data. */
export async function loadSample(runtime: Runtime): Promise<void> {
  const variables = sampleMutations.map(({ field }, i) => `$m${i}: ${field[0].toUpperCase()}${field.slice(1)}Input!`);
  const fields = sampleMutations.map(({ field }, i) => `m${i}: ${field}(input: $m${i}) { __typename }`);
  const document = parse(`mutation (${variables.join(' ')}) @atomic { ${fields.join(' ')} }`);
  const variableValues = Object.fromEntries(sampleMutations.map(({ input }, i) => [`m${i}`, input]));

  const { result } = await runtime.run({ operation: getOperationAST(document)!, actor: 'sample' }, (contextValue) =>
    execute({ schema: runtime.schema, document, variableValues, contextValue }),
  );
  if (result.errors) throw new Error(`Cannot load the sample data: ${result.errors[0].message}`);
}
