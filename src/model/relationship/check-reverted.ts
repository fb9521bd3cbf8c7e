import { sql, StemmaError, type JsonObject, type Operation, type RevertedRows } from '../../shapes';
import { findMisfits } from './check-against-type';
import { Relationship, RelationshipType } from './relationship';

/** A restored relationship must meet its type's schema of today, and a restored schema today's relationships. */
export async function checkRevertedRelationships(operation: Operation, written: RevertedRows): Promise<void> {
  const [types, links] = [written(RelationshipType), written(Relationship)];
  if (!types && !links) return;
  const none = sql`select null::bigint`;
  const withSchema = await operation.query<{ id: string; name: string; schema: JsonObject }>(sql`
    select id, name, attributes_schema as schema from stemma_relationship_type
    where attributes_schema is not null and (
      id in (${types ?? none}) or id in (select type_id from stemma_relationship where id = any(array(${links ?? none}))))
    for share`);
  for (const { id, name, schema } of withSchema) {
    const misfit = await findMisfits(operation, id, schema).next();
    if (!misfit.done)
      throw new StemmaError(
        'BAD_USER_INPUT',
        `After the revert, the schema of ${name} would not be met by ${misfit.value}.`,
      );
  }
}
