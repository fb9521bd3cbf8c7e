import { sql, type Operation } from '../../shapes';
import { checkNameAndKey } from '../shared/named-record';
import type { NewCategory } from './category-types';

/** Where a new subtree hangs, as `categoryTree.place` gives it. */
export interface Placement {
  parent: string | null;
  position: string | undefined;
}

export const NEXT_CATEGORY_ID = sql`nextval((select pg_get_serial_sequence('stemma_category', 'id')::regclass))`;

/** Creates a category and all below it in one statement, and returns its primary key. */
export async function createSubtree(operation: Operation, top: NewCategory, place: Placement): Promise<string> {
  const rows: { category: NewCategory; parent: number | null; position: string | number | undefined }[] = [];
  const visit = (category: NewCategory, parent: number | null, position: string | number | undefined): void => {
    checkNameAndKey(category);
    const number = rows.push({ category, parent, position });
    category.children?.forEach((child, index) => visit(child, number, index + 1));
  };
  visit(top, null, place.position);

  // Links go in with their categories, or a trigger would first make each category a root.
  const [{ id }] = await operation.query<{ id: string }>(sql`
    with given as materialized (
      select ${NEXT_CATEGORY_ID} as id, * from unnest(
        (select ${rows.map(({ category }) => category.key)}::text[]),
        (select ${rows.map(({ category }) => category.name)}::text[]),
        (select ${rows.map(({ category }) => category.attributes ?? {})}::jsonb[]),
        (select ${rows.map(({ parent }) => parent)}::int[]),
        (select ${rows.map(({ position }) => position)}::numeric[])
      ) with ordinality given(key, name, attributes, parent, position, number)
    ), created as (
      insert into stemma_category (id, key, name, attributes) select id, key, name, attributes from given returning id
    ), linked as (
      insert into stemma_category_link (parent_id, child_id, position)
      select coalesce((select array_agg(id order by number) from given)[parent], ${place.parent}::bigint), id, position
      from given where (select count(*) from created) > 0 returning 1
    )
    select id from given where number = 1 and (select count(*) from linked) > 0`);
  return id;
}
