import type { Client } from 'pg';
import type { FileRecords } from './file-records';
import type { RecordTable } from './match-records';
import { reserveValues, stage, type StagedRow } from './stage';

export async function reserveIds(client: Client, table: RecordTable, records: FileRecords): Promise<void> {
  records.isNew = Uint8Array.from(records.ids, (id) => (id === 0 ? 1 : 0));
  const ids = await reserveValues(
    client,
    table,
    'id',
    records.isNew.reduce((sum, isNew) => sum + isNew, 0),
  );
  let next = 0;
  records.isNew.forEach((isNew, number) => isNew && (records.ids[number] = ids[next++]));
}

/**
 * Fills the table import_record. In it, null means that the file is silent; an empty first or last name,
 * or an `above` of 0, means that there is none. `above` is the id of a manager or of the item before.
 */
export async function stageRecords(
  client: Client,
  records: FileRecords,
  above: (number | undefined)[] = [],
): Promise<void> {
  function* rows(): Generator<StagedRow> {
    for (let number = 0; number < records.count; number++) {
      const isNew = records.isNew[number] === 1;
      const name = records.names[number] ?? (isNew ? records.fileIds[number] : undefined);
      const [firstName, lastName] = [records.firstNames[number], records.lastNames[number]];
      const key = isNew ? records.keyOf(number) : null;
      yield [
        number,
        records.ids[number],
        isNew,
        key,
        name,
        firstName === null ? '' : firstName,
        lastName === null ? '' : lastName,
        above[number],
      ];
    }
  }
  const columns =
    'number int, id bigint, is_new boolean, key text, name text, first_name text, last_name text, above bigint';
  await stage(client, 'import_record', columns, rows());
}

/** A further column of the table, with the staged column that fills it and the value there that means null. */
export interface FurtherColumn {
  column: string;
  staged: string;
  none: string;
}

/**
 * Two parts of a WITH clause, `created` and `updated`, that write import_record to its table; rows that would
 * stay the same are not touched. $1 is the names of the attributes that the file has a place for.
 */
export function writeRecordsSql(table: RecordTable, further: FurtherColumn[] = []): string {
  const columns = ['name', 'attributes', ...further.map(({ column }) => column)];
  const values = [
    'coalesce(staged.name, stored.name)',
    `(stored.attributes - $1::text[]) || coalesce(given.attributes, '{}')`,
    ...further.map(({ column, staged, none }) => `nullif(coalesce(staged.${staged}, stored.${column}), ${none})`),
  ];
  return `
    created as (
      insert into ${table} (id, key, ${columns.join(', ')})
      select id, key, name, coalesce(attributes, '{}') ${further.map(({ staged, none }) => `, nullif(${staged}, ${none})`).join('')}
      from import_record left join import_attributes using (number)
      where is_new order by id
      returning 1
    ), updated as (
      update ${table} stored set (${columns.join(', ')}) = (${values.join(', ')})
      from import_record staged left join import_attributes given using (number)
      where stored.id = staged.id and not staged.is_new
        and (${columns.map((column) => `stored.${column}`).join(', ')}) is distinct from (${values.join(', ')})
      returning 1
    )`;
}

export interface ChangeCounts {
  created: number;
  updated: number;
  removed: number;
}

/** Ends a statement by counting the rows of its parts. */
export function countSql(...parts: (keyof ChangeCounts)[]): string {
  return `select ${parts.map((part) => `(select count(*)::int from ${part}) as ${part}`).join(', ')}`;
}
