import { BigIntType, Collection } from '@mikro-orm/postgresql';
import { ObjectType } from 'type-graphql';
import { Entity, ManyToMany, ManyToOne, Property } from '../../core/internals/mikro-orm-decorators';
import { inPivotOrder } from '../../database/internals/pivot-order';
import { Node } from '../../shapes';
import { NAME_CHECKS, NamedRecord } from '../shared/named-record';
import { RecordTable, SerialKey } from '../shared/versioned-record';

// Categories and items refer to each other, so they stand in one file.

/**
 * The built-in category, to query or to point at from an entity of your own.
 *
 * @example
 * ```ts
 * import { Category } from 'stemma-graphql';
 *
 * const tools = await stemma.em.findOne(Category, { key: 'tools' });
 * ```
 */
@RecordTable('stemma_category', NAME_CHECKS)
@ObjectType({
  implements: Node,
  description: 'A node of a taxonomy: ordered among its siblings, with any number of parents, one of them primary.',
})
export class Category extends NamedRecord {
  /** In sibling order. */
  @ManyToMany({
    entity: () => Category,
    pivotEntity: () => CategoryLink,
    inversedBy: 'parents',
    ...inPivotOrder('position'),
  })
  children = new Collection<Category>(this);

  /** The primary parent comes first. */
  @ManyToMany({ entity: () => Category, mappedBy: 'children', ...inPivotOrder('rank') })
  parents = new Collection<Category>(this);

  @ManyToMany({ entity: () => Item, mappedBy: 'categories' })
  items = new Collection<Item>(this);
}

/** A root has one link without a parent, which holds its place among the roots. */
@Entity({ tableName: 'stemma_category_link' })
export class CategoryLink {
  @SerialKey()
  id!: string;

  @ManyToOne(() => Category, { nullable: true, deleteRule: 'cascade' })
  parent!: Category | null;

  @ManyToOne(() => Category, { deleteRule: 'cascade' })
  child!: Category;

  @Property({ type: 'string', columnType: 'numeric' })
  position!: string;

  @Property({ type: new BigIntType('string'), autoincrement: true })
  rank!: string;
}

/**
 * The built-in item, to query or to point at from an entity of your own.
 *
 * @example
 * ```ts
 * import { Item } from 'stemma-graphql';
 *
 * const newest = await stemma.em.find(Item, {}, { orderBy: { createdAt: 'desc' }, limit: 10 });
 * ```
 */
@RecordTable('stemma_item', NAME_CHECKS)
@ObjectType({
  implements: Node,
  description: 'What gets categorised: a product, a book, a document. It may be a part of one series.',
})
export class Item extends NamedRecord {
  @ManyToOne(() => Item, { nullable: true, deleteRule: 'set null' })
  previous!: Item | null;

  @ManyToMany({ entity: () => Category, pivotEntity: () => ItemCategory, inversedBy: 'items' })
  categories = new Collection<Category>(this);
}

@Entity({ tableName: 'stemma_item_category' })
export class ItemCategory {
  @SerialKey()
  id!: string;

  @ManyToOne(() => Item, { deleteRule: 'cascade' })
  item!: Item;

  @ManyToOne(() => Category, { deleteRule: 'cascade' })
  category!: Category;
}
