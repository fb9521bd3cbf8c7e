import { sql, type Operation } from '../../shapes';
import { Category, CategoryLink } from './category-entities';
import { NEXT_CATEGORY_ID, type Placement } from './create-subtree';

/**
 * Copies a subtree with the links inside it, and returns the pairs of primary keys, the top first. It is one statement
 * on one snapshot, so a copy into the source's own subtree does not copy itself.
 */
export async function copySubtree(
  operation: Operation,
  top: string,
  place: Placement,
): Promise<{ original: string; copy: string }[]> {
  const visible = await operation.visible(Category);
  const links = sql`(
    select * from ${await operation.visible(CategoryLink)} l where exists (select from ${visible} c where c.id = l.child_id offset 0))`;
  return operation.query(sql`
    with recursive subtree(id) as (
      select ${top}::bigint
      union select l.child_id from subtree s cross join lateral (select child_id from ${links} l where parent_id = s.id offset 0) l
    ), pairs as materialized (
      select id as original, ${NEXT_CATEGORY_ID} as copy from (select id from subtree order by id) originals
    ), created as (
      insert into stemma_category (id, name, attributes)
      select p.copy, c.* from pairs p cross join lateral (select name, attributes from stemma_category where id = p.original offset 0) c
      returning 1
    ), copy_of as materialized (
      select jsonb_object_agg(original, copy) as map from pairs
    ), linked as (
      insert into stemma_category_link (parent_id, child_id, position, rank)
      select * from (
        select ${place.parent}::bigint, copy, ${place.position}::numeric, 0 from pairs where original = ${top}::bigint
        union all
        select p.copy, ((select map from copy_of) ->> l.child_id::text)::bigint, l.position, l.rank from pairs p
        cross join lateral (select * from ${links} l where parent_id = p.original and child_id <> ${top}::bigint offset 0) l
      ) links where (select count(*) from created) > 0 returning 1
    )
    select original, copy from pairs where (select count(*) from linked) > 0 order by original <> ${top}::bigint, original`);
}
