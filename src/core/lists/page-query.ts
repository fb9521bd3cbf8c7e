import { valueFromASTUntyped, type FieldNode } from 'graphql';
import { checkInput } from '../errors/check-input';
import type { Table } from '../metadata/table';
import type { Operation } from '../operation/operation';
import { statsName, statsValue, type StatsArgs } from '../questions/stats';
import type { Connection } from '../schema/connection';
import type { Sql } from '../sql/sql';
import type { Form, List } from './list';
import { selectConnection, selectDirectly, type FieldPlace, type ListSelection } from './selection';
import { parseWindow, plainWindow, type ListArgs, type Window } from './window';

/** All that one place in a query asks of its list. */
export interface PageQuery {
  form: Form;
  list: List;
  window: Window;
  selection: ListSelection;
  /** For each `stats` field that is selected, by its `statsName`: the number that a record adds. */
  stats?: Map<string, Sql>;
}

export function pageQuery(
  operation: Operation,
  place: FieldPlace,
  form: Form,
  list: List,
  args: ListArgs = {},
): PageQuery {
  if (form !== 'page')
    return { form, list, window: plainWindow(list, form === 'one' ? 1 : Infinity), selection: selectDirectly(place) };
  checkInput(args, operation.options.limits.inputDepth);
  const selection = selectConnection(place);
  const stats = selection.stats.length > 0 ? statsIn(operation, place, list, selection.stats) : undefined;
  return { form, list, window: parseWindow(operation.catalog, list, args), selection, stats };
}

/** Totals come with their page, so their arguments are read before their resolvers run. */
function statsIn(operation: Operation, place: FieldPlace, list: List, fields: FieldNode[]): Map<string, Sql> {
  const stats = new Map<string, Sql>();
  for (const field of fields) {
    const entries = field.arguments!.map(({ name, value }) => [
      name.value,
      valueFromASTUntyped(value, place.variableValues),
    ]);
    const args = Object.fromEntries(entries) as StatsArgs;
    checkInput(args, operation.options.limits.inputDepth);
    stats.set(statsName(args), statsValue(list.node as Table, args));
  }
  return stats;
}

/** The field's value. */
export function inForm(form: Form, connection: Connection<object>): unknown {
  return form === 'page' ? connection : form === 'all' ? connection.nodes : (connection.nodes[0] ?? null);
}
