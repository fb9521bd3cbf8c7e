import type { Row } from '../../database/statement';
import type { Operation } from '../../graph/operation';
import { Parameters } from '../../graph/sql';
import { lockName, type Shape } from '../shape';

/** Adds a parameter and gives its place. */
export type Bind = (value: unknown, type: string) => string;

export async function execute(operation: Operation, text: (bind: Bind) => string): Promise<Row[]> {
  const parameters = new Parameters();
  // Hidden from the planner, so that a write under a huge parent gets the same plan as any other.
  return (await operation.run(parameters.statement(text((value, type) => parameters.hidden(value, type))))).rows;
}

/** Waits for the hierarchy's other writers. Whatever is read afterwards stays true until the commit. */
export async function lock(operation: Operation, shape: Shape): Promise<void> {
  await operation.flush();
  await operation.once(shape, () =>
    execute(operation, (bind) => `select stemma_lock(${bind(lockName(shape), 'text')})`),
  );
}

/** A condition on the link `l`. */
export function hasParent({ parent, node }: Shape, bind: Bind, id: string | null): string {
  return `l.${parent.sql} ${id === null ? 'is null' : `= ${bind(id, node.id.type)}`}`;
}

export function hasChild({ child, node }: Shape, bind: Bind, id: string): string {
  return `l.${child.sql} = ${bind(id, node.id.type)}`;
}
