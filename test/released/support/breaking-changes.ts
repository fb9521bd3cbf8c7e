import {
  buildSchema,
  DangerousChangeType,
  findBreakingChanges,
  findDangerousChanges,
  type GraphQLSchema,
} from 'graphql';

/** A changed default counts too, since it changes the answer to an unchanged query. */
export function schemaBreaks(released: string, current: GraphQLSchema) {
  const old = buildSchema(released);
  const defaults = findDangerousChanges(old, current).filter(
    ({ type }) => type === DangerousChangeType.ARG_DEFAULT_VALUE_CHANGE,
  );
  return [...findBreakingChanges(old, current), ...defaults].map(({ description }) => description);
}

export const lostFacts = (released: string[], current: string[]) => released.filter((fact) => !current.includes(fact));
