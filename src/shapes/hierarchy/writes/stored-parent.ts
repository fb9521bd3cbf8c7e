import { StemmaError } from '../../../core/errors/stemma-error';
import type { Operation } from '../../../core/operation/operation';
import { sql, type Sql } from '../../../core/sql/sql';
import type { Shape } from '../shape';

/** What the parent column holds for this parent, as text: its primary key, or the key that the column refers to. */
export async function storedParent(operation: Operation, shape: Shape, id: string | null): Promise<string | null> {
  const { node, references } = shape;
  if (!references || id === null) return id;
  const [row] = await operation.rows(
    sql`select ${references.of('r')} as key from ${node.sql} r where ${node.id.of('r')} = ${node.id.value(id)}`,
  );
  if (row?.key != null) return row.key;
  throw new StemmaError('BAD_USER_INPUT', `A record without a ${references.name} cannot have others linked to it.`);
}

/** The assignment that gives a link this parent. */
export async function setParent(operation: Operation, shape: Shape, id: string | null): Promise<Sql> {
  const { node, parent, references } = shape;
  return sql`${parent.sql} = ${(references ?? node.id).value(await storedParent(operation, shape, id))}`;
}
