import {
  DirectiveLocation,
  GraphQLDirective,
  GraphQLID,
  valueFromASTUntyped,
  type DirectiveNode,
  type ExecutionResult,
  type OperationDefinitionNode,
} from 'graphql';
import { GraphQLDateTime } from 'graphql-scalars';
import { StemmaError } from '../errors/stemma-error';
import type { Catalog } from '../metadata/catalog';
import type { RowReader } from '../sql/row-reader';
import type { View } from '../sql/view';

/** A moment of the past, as a client names it. */
export type AsOf = { time: Date } | { commit: string };

/** What an operation needs of history. A catalog has one if its model declares `timeTravel`. */
export interface Timeline {
  /**
   * The caller's view as it was at that moment. `steady` says that all the reader's statements see one snapshot, so
   * that no commit can appear between them.
   */
  viewAt(reader: RowReader, present: View, asOf: AsOf, steady: boolean): Promise<View>;
  /** The id of the commit that the open transaction makes, if it has changed anything. */
  currentCommit(reader: RowReader): Promise<string | undefined>;
}

export const asOfDirective = new GraphQLDirective({
  name: 'asOf',
  description: 'Answers the whole query from the data of an earlier moment. Give exactly one of the arguments.',
  locations: [DirectiveLocation.QUERY],
  args: {
    time: { type: GraphQLDateTime, description: 'Includes every commit up to and including this millisecond.' },
    commit: { type: GraphQLID, description: 'Includes this commit and all before it.' },
  },
});

export function findAsOf(operation: OperationDefinitionNode): DirectiveNode | undefined {
  return operation.directives?.find(({ name }) => name.value === asOfDirective.name);
}

/** The arguments of an operation's `@asOf`. The executor has accepted the variables by the time that this is called. */
export function readAsOf(operation: OperationDefinitionNode, variables: object | undefined): AsOf {
  const defaults = (operation.variableDefinitions ?? []).map(({ variable, defaultValue }) => [
    variable.name.value,
    defaultValue && valueFromASTUntyped(defaultValue),
  ]);
  const values = { ...Object.fromEntries(defaults), ...variables } as Record<string, unknown>;
  const given = (findAsOf(operation)!.arguments ?? [])
    .map(({ name, value }) => ({ name: name.value, value: valueFromASTUntyped(value, values) }))
    .filter(({ value }) => value != null);
  if (given.length !== 1) throw new StemmaError('BAD_USER_INPUT', '@asOf takes exactly one of `time` and `commit`.');
  const [{ name, value }] = given;
  return name === 'time' ? { time: GraphQLDateTime.parseValue(value) } : { commit: String(value) };
}

/** A mutation's response with the commits that it made. One that failed without making any stays as it is. */
export function withCommits<Result extends Pick<ExecutionResult, 'extensions'> & { errors?: unknown }>(
  result: Result,
  { catalog, commits }: { catalog: Catalog; commits: Set<string> },
): Result {
  if (!timelineOf(catalog) || (result.errors && commits.size === 0)) return result;
  return { ...result, extensions: { ...result.extensions, commits: [...commits] } };
}

const timelines = new WeakMap<Catalog, Timeline>();

export function timelineOf(catalog: Catalog): Timeline | undefined {
  return timelines.get(catalog);
}

export function setTimeline(catalog: Catalog, timeline: Timeline): void {
  timelines.set(catalog, timeline);
}
