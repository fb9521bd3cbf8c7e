import { sql, StemmaError, type Operation, type Ref } from '../../shapes';
import { categories } from '../category/category';
import { ItemCategory, type Category } from '../category/category-entities';

/** Writes only the item's own links, whatever else the categories hold. Returns the categories that changed. */
export async function categorize(
  operation: Operation,
  item: string,
  change: { add?: Ref[] | null; remove?: Ref[] | null },
): Promise<Category[]> {
  const add = [...new Set(await categories.primaryKeys(operation, change.add ?? []))];
  const remove = [...new Set(await categories.primaryKeys(operation, change.remove ?? []))];
  const changed = await categories.load(operation, [...add, ...remove]);
  const nameOf = (id: string): string => JSON.stringify(changed.find((category) => category.id === id)?.name);
  const inBoth = add.find((id) => remove.includes(id));
  if (inBoth)
    throw new StemmaError('BAD_USER_INPUT', `The category ${nameOf(inBoth)} is in both \`add\` and \`remove\`.`);

  const firstUntouched = (wanted: string[], written: { id: string }[]): string | undefined => {
    const ids = new Set(written.map(({ id }) => id));
    return wanted.find((id) => !ids.has(id));
  };
  if (remove.length > 0) {
    const removed = await operation.query<{ id: string }>(sql`
      delete from stemma_item_category where id in (
        select id from ${await operation.visible(ItemCategory, 'delete')} l
        where item_id = ${item} and category_id = any(${remove}::bigint[]))
      returning category_id as id`);
    const left = firstUntouched(remove, removed);
    if (left) {
      const links = await operation.query(sql`
        select from ${await operation.visible(ItemCategory)} l where item_id = ${item} and category_id = ${left}`);
      throw links.length > 0
        ? new StemmaError('FORBIDDEN', `You may not take the item out of the category ${nameOf(left)}.`)
        : new StemmaError('NOT_FOUND', `The item is not in the category ${nameOf(left)}.`);
    }
  }
  if (add.length > 0) {
    const present = firstUntouched(
      add,
      await operation.query(sql`
      insert into stemma_item_category (item_id, category_id) select ${item}::bigint, unnest((select ${add}::bigint[]))
      on conflict do nothing returning category_id as id`),
    );
    if (present) throw new StemmaError('ALREADY_LINKED', `The item is in the category ${nameOf(present)} already.`);
  }
  return changed;
}
