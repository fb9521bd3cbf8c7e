import { sql, StemmaError, type JsonObject, type Operation, type Problem } from '../../shapes';
import { compileAttributesSchema } from './attributes-schema';
import { relationships } from './relationship';

const ROWS_PER_READ = 5000;

interface TypeRules {
  name: string;
  symmetric: boolean;
  repeatable: boolean;
  schema: JsonObject | null;
}

/** Checks attributes against their type, and keeps the type from changing until the commit. */
export async function checkAgainstType(
  operation: Operation,
  typeId: string,
  attributes: JsonObject,
): Promise<TypeRules> {
  const [type] = await operation.query<TypeRules>(sql`
    select name, is_symmetric as symmetric, is_repeatable as repeatable, attributes_schema as schema
    from stemma_relationship_type where id = ${typeId} for share`);
  if (!type) throw new StemmaError('NOT_FOUND', 'The relationship type no longer exists.');
  const problem = type.schema && compileAttributesSchema(type.schema)(attributes);
  if (problem)
    throw new StemmaError('BAD_USER_INPUT', `The relationship does not fit the type ${type.name}: ${problem}.`);
  return type;
}

/** The stored relationships of a type that do not meet a schema, each as its id and what is wrong. */
export async function* findMisfits(operation: Operation, typeId: string, schema: JsonObject): AsyncGenerator<string> {
  const check = compileAttributesSchema(schema);
  for (let after: string | undefined = '0'; after;) {
    const rows: { id: string; attributes: JsonObject }[] = await operation.query(
      sql`select id, attributes from stemma_relationship where type_id = ${typeId} and id > ${after} order by id limit ${ROWS_PER_READ}`,
    );
    for (const { id, attributes } of rows) {
      const problem = check(attributes);
      if (problem) yield `the relationship ${relationships.clientId(operation, id)}: ${problem}`;
    }
    after = rows.at(ROWS_PER_READ - 1)?.id;
  }
}

/** The stored relationships that do not fit their types. */
export async function checkRelationships(operation: Operation): Promise<Problem[]> {
  const strays = await operation.query<{ id: string; name: string | null }>(sql`
    select r.id, t.name from stemma_relationship r left join stemma_relationship_type t on t.id = r.type_id
    where (r.is_symmetric, r.is_repeatable) is distinct from (t.is_symmetric, t.is_repeatable) order by r.id limit 1000`);
  const problems = strays.map(({ id, name }) => ({
    rule: 'relationship-type',
    message: `the relationship ${relationships.clientId(operation, id)} has ${name === null ? 'no type' : `other flags than its type ${name}`}`,
  }));
  return [...problems, ...(await checkAllAttributes(operation))];
}

/** PostgreSQL cannot check a JSON Schema, so plain SQL can break one. */
async function checkAllAttributes(operation: Operation): Promise<Problem[]> {
  const types = await operation.query<{ id: string; name: string; schema: JsonObject }>(
    sql`select id, name, attributes_schema as schema from stemma_relationship_type where attributes_schema is not null order by id`,
  );
  const problems: Problem[] = [];
  for (const { id, name, schema } of types) {
    for await (const misfit of findMisfits(operation, id, schema)) {
      problems.push({ rule: 'attributes-schema', message: `the schema of ${name} is not met by ${misfit}` });
    }
  }
  return problems;
}
