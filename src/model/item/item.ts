import { Entity, ManyToOne } from '@mikro-orm/postgresql';
import { ObjectType } from 'type-graphql';
import { chain, links, Node, record } from '../../hierarchy';
import { Category } from '../category/category';
import { NAME_CHECKS, NAMED, NamedRecord } from '../shared/named-record';
import { RecordTable, SerialKey } from '../shared/versioned-record';

@RecordTable('stemma_item', NAME_CHECKS)
@ObjectType({
  implements: Node,
  description: 'What gets categorised: a product, a book, a document. It may be a part of one series.',
})
export class Item extends NamedRecord {
  @ManyToOne(() => Item, { nullable: true, deleteRule: 'set null' })
  previous!: Item | null;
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

export const items = record(Item, { ...NAMED, queries: { one: 'item', all: 'items' } });

export const series = chain(Item, {
  name: 'series',
  previous: 'previous',
  history: true,
  fields: { previous: 'previous', next: 'next', series: 'series' },
});

export const itemCategories = links<ItemCategory, Item, Category>(ItemCategory, {
  name: 'itemCategories',
  from: 'item',
  to: 'category',
  history: true,
  fields: { targets: { name: 'categories', description: 'The categories that the item is in, oldest first.' } },
});
