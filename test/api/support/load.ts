import { range } from './api';

type Sql = (text: string, params?: unknown[]) => Promise<any[]>;
export interface Row {
  key: string;
  name?: string;
  parents: string[];
}

/** Loads categories and their links in one plain statement, siblings and parents in the order given. */
export async function loadCategories(sql: Sql, rows: Row[]) {
  const links = rows.flatMap(({ key, parents }) => (parents.length ? parents : [null]).map((parent) => [parent, key]));
  await sql(
    `with made as (
       insert into stemma_category (key, name) select * from unnest($1::text[], $2::text[]) returning id, key
     )
     insert into stemma_category_link (parent_id, child_id, position)
     select parent.id, child.id,
            link.place + (select coalesce(max(position), 0) from stemma_category_link where parent_id is null)
     from unnest($3::text[], $4::text[]) with ordinality as link (parent, child, place)
     join made child on child.key = link.child
     left join made parent on parent.key = link.parent
     order by link.place`,
    [
      rows.map((row) => row.key),
      rows.map((row) => row.name ?? row.key),
      links.map((link) => link[0]),
      links.map((link) => link[1]),
    ],
  );
  await sql('analyze stemma_category, stemma_category_link');
}

/** Loads people with the rows' parents as their family graph. */
export async function loadPeople(sql: Sql, rows: Row[]) {
  const links = rows.flatMap(({ key, parents }) => parents.map((parent) => [parent, key]));
  await sql('insert into stemma_person (key, name) select key, key from unnest($1::text[]) key', [
    rows.map((row) => row.key),
  ]);
  await sql('analyze stemma_person');
  await sql(
    `insert into stemma_parent_link (parent_id, child_id)
     select parent.id, child.id from unnest($1::text[], $2::text[]) with ordinality as link (parent, child, place)
     join stemma_person parent on parent.key = link.parent join stemma_person child on child.key = link.child
     order by link.place`,
    [links.map((link) => link[0]), links.map((link) => link[1])],
  );
  await sql('analyze stemma_parent_link');
}

/** Makes each person's family parent their manager too. */
export const copyFamilyToManagers = (sql: Sql, keyPrefix: string) =>
  sql(
    `update stemma_person person set manager_id = link.parent_id
     from stemma_parent_link link where link.child_id = person.id and starts_with(person.key, $1)`,
    [keyPrefix],
  );

/** A full tree whose keys are paths: `root`, `root.0`, `root.0.0`. */
export function fullTree(root: string, width: number, depth: number): Row[] {
  let level: Row[] = [{ key: root, parents: [] }];
  let rows = level;
  for (let below = 0; below < depth; below++) {
    level = level.flatMap(({ key }) => range(width).map((index) => ({ key: `${key}.${index}`, parents: [key] })));
    rows = rows.concat(level);
  }
  return rows;
}

/** SQL for the row id behind a key. */
export const idOf = (table: string, key: string) => `(select id from stemma_${table} where key = '${key}')`;
