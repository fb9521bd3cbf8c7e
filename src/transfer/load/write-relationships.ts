import type { Client } from 'pg';
import { compileAttributesSchema } from '../../model/relationship/attributes-schema';
import { stringifyExactJson } from '../exact-json';
import { lineError, printable, quote } from '../report';
import type { Attributes } from '../record-source';
import { readBatches } from '../with-transaction';
import type { LoadContext } from './load-context';
import type { RelationshipTypes } from './relationship-types';
import { stage, type StagedRow } from './stage';
import { countSql, type ChangeCounts } from './write-records';

/** Rows are: line, the numbers of the two people, the number of the type, attributes. */
export function stageRelationships(
  client: Client,
  rows: Iterable<StagedRow> | AsyncIterable<StagedRow>,
): Promise<void> {
  return stage(client, 'import_edge', 'line int, one int, other int, type int, attributes jsonb', rows);
}

// Relationships are compared by (low, high). Those are the two ends as stored, or for a symmetric type the smaller
// and the larger id, so that A-B and B-A count as one pair.
const STORED = `
  stored as (
    select id, type_id, attributes,
      case when is_symmetric then least(from_id, to_id) else from_id end as low,
      case when is_symmetric then greatest(from_id, to_id) else to_id end as high
    from stemma_relationship
    where type_id = any ($1::bigint[]) and from_id in (select from_id from import_pair union select to_id from import_pair)
  )`;

/**
 * Writes import_edge; `people` is SQL for a table of their numbers and ids. A pair that exists is updated. Where a
 * type is repeatable, nothing identifies a row but its content, so rows are added unless as many equal ones exist.
 */
export async function writeRelationships(
  people: string,
  types: RelationshipTypes,
  attributeNames: string[],
  context: LoadContext,
): Promise<{ inFile: number; changes: Partial<ChangeCounts> }> {
  const { client } = context;
  const typeIds = types.used.map(({ id }) => id);
  await client.query(`create temporary table import_pair (
    number bigint, line int, type_id bigint, is_symmetric boolean, is_repeatable boolean, from_id bigint, to_id bigint,
    low bigint, high bigint, attributes jsonb, nth bigint, first_line int) on commit drop`);
  const { rowCount: rows } = await client.query(
    `insert into import_pair
     select *, row_number() over alike, first_value(line) over alike from (
       select edge.number, line, type.id as type_id, is_symmetric, is_repeatable, one.id as from_id, other.id as to_id,
         case when is_symmetric then least(one.id, other.id) else one.id end as low,
         case when is_symmetric then greatest(one.id, other.id) else other.id end as high,
         coalesce(attributes, '{}') as attributes
       from (select row_number() over (order by ctid) as number, * from import_edge) edge
       join ${people} one on one.number = edge.one
       join ${people} other on other.number = edge.other
       join stemma_relationship_type type on type.id = ($1::bigint[])[edge.type + 1]
     ) pairs
     window alike as (partition by low, high, type_id, case when is_repeatable then attributes end order by number)`,
    [typeIds],
  );
  await client.query('analyze import_pair');
  const repeats = await reportRepeats(context);

  const { rows: counts } = await client.query<ChangeCounts>(
    `with ${STORED}, spoken as (
       select $2::text[] || array(select distinct jsonb_object_keys(attributes) from import_pair where is_repeatable) as names
     ), equal as (
       select type_id, low, high, content, count(*) from (
         select *, (select coalesce(jsonb_object_agg(key, value), '{}') from jsonb_each(attributes), spoken where key = any (names)) as content
         from stored where type_id in (select id from stemma_relationship_type where is_repeatable)
       ) contents group by type_id, low, high, content
     ), updated as (
       update stemma_relationship target set attributes = (target.attributes - $2::text[]) || pair.attributes
       from stored join import_pair pair using (type_id, low, high)
       where target.id = stored.id and not pair.is_repeatable and nth = 1
         and target.attributes <> (target.attributes - $2::text[]) || pair.attributes
       returning 1
     ), missing as (
       select pair.* from import_pair pair
       where not is_repeatable and nth = 1
         and not exists (select from stored where (type_id, low, high) = (pair.type_id, pair.low, pair.high))
       union all
       select pair.* from import_pair pair
       left join equal on (equal.type_id, equal.low, equal.high, content) = (pair.type_id, pair.low, pair.high, attributes)
       where is_repeatable and nth > coalesce(count, 0)
     ), created as (
       insert into stemma_relationship (type_id, from_id, to_id, is_symmetric, is_repeatable, attributes)
       select type_id, from_id, to_id, is_symmetric, is_repeatable, attributes from missing order by number
       returning 1
     ) ${countSql('created', 'updated')}`,
    [typeIds, attributeNames],
  );
  await checkSchemas(client, types);
  return { inFile: (rows ?? 0) - repeats, changes: counts[0] };
}

async function reportRepeats({ client, report }: LoadContext): Promise<number> {
  const sql = `
    select line, first_line, one.name as one, other.name as other, type.name as type
    from import_pair pair
    join stemma_person one on one.id = from_id
    join stemma_person other on other.id = to_id
    join stemma_relationship_type type on type.id = type_id
    where nth > 1 and not pair.is_repeatable order by number`;
  let count = 0;
  for await (const rows of readBatches<{ line: number; first_line: number; one: string; other: string; type: string }>(
    client,
    sql,
  )) {
    count += rows.length;
    for (const { line, first_line, one, other, type } of rows) {
      const problem = `${quote(one)} and ${quote(other)} are already connected on line ${first_line}, and ${quote(type)} is not repeatable`;
      report.warn(line, problem, 'the row is left out');
    }
  }
  return count;
}

/** Checks what was stored, since an update keeps the attributes that the file has no column for. */
async function checkSchemas(client: Client, types: RelationshipTypes): Promise<void> {
  for (const { id, name, attributesSchema } of types.used) {
    if (!attributesSchema) continue;
    const problemOf = compileAttributesSchema(JSON.parse(stringifyExactJson(attributesSchema)) as object);
    const sql = `
      with ${STORED}
      select line, attributes from import_pair where is_repeatable and type_id = any ($1)
      union all
      select line, stored.attributes from import_pair join stored using (type_id, low, high) where not is_repeatable and nth = 1
      order by line`;
    for await (const rows of readBatches<{ line: number; attributes: Attributes }>(client, sql, [[id]])) {
      for (const { line, attributes } of rows) {
        const problem = problemOf(attributes);
        if (problem)
          throw lineError(line, `the attributes do not meet the schema of ${quote(name)}: ${printable(problem)}`);
      }
    }
  }
}
