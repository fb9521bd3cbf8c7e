import { checkInput } from '../errors/check-input';
import type { Operation } from '../operation/operation';
import type { Connection, SearchArgs } from '../schema/connection';
import type { Form, List } from './list';
import { selectConnection, selectDirectly, type FieldPlace, type ListSelection } from './selection';
import { parseWindow, plainWindow, type Window } from './window';

/** All that one place in a query asks of its list. */
export interface PageQuery {
  form: Form;
  list: List;
  window: Window;
  selection: ListSelection;
}

export function pageQuery(
  operation: Operation,
  place: FieldPlace,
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
