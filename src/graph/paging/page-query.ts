import { checkInput } from '../check-input';
import type { Operation } from '../operation';
import { selectConnection, selectDirectly, type ListSelection, type Place } from '../selection';
import type { Connection, SearchArgs } from '../types/connection';
import type { List } from './list';
import { parseWindow, plainWindow, type Window } from './window';

/** What a field gives of its list: a connection, all of it (within the budget), or its first entry. */
export type Form = 'page' | 'all' | 'one';

export interface PageQuery {
  form: Form;
  list: List;
  window: Window;
  selection: ListSelection;
}

export function pageQuery(
  operation: Operation,
  place: Place,
  form: Form,
  list: List,
  args: SearchArgs = {},
): PageQuery {
  if (form !== 'page')
    return { form, list, window: plainWindow(list, form === 'one' ? 1 : Infinity), selection: selectDirectly(place) };
  checkInput(args, operation.options.limits.inputDepth);
  return { form, list, window: parseWindow(list, args), selection: selectConnection(place) };
}

/** The field's value. */
export function inForm(form: Form, connection: Connection<object>): unknown {
  return form === 'page' ? connection : form === 'all' ? connection.nodes : (connection.nodes[0] ?? null);
}
