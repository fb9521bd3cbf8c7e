import { BigIntType, Entity, ManyToOne, Property } from '@mikro-orm/postgresql';
import { ObjectType } from 'type-graphql';
import { graph, Node, record } from '../../hierarchy';
import { NAME_CHECKS, NAMED, NamedRecord } from '../shared/named-record';
import { RecordTable, SerialKey } from '../shared/versioned-record';

@RecordTable('stemma_category', NAME_CHECKS)
@ObjectType({
  implements: Node,
  description: 'A node of a taxonomy: ordered among its siblings, with any number of parents, one of them primary.',
})
export class Category extends NamedRecord {}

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

export const categories = record(Category, { ...NAMED, queries: { all: 'categories' } });

export const categoryTree = graph(Category, {
  name: 'categoryTree',
  link: CategoryLink,
  parent: 'parent',
  child: 'child',
  position: 'position',
  parentOrder: 'rank',
  history: true,
  fields: {
    parent: 'parent',
    parents: 'parents',
    children: 'children',
    siblings: 'siblings',
    ancestors: 'ancestors',
    descendants: 'descendants',
    path: 'path',
    depth: 'depth',
    isAncestorOf: 'isAncestorOf',
    cascadeCount: 'cascadeCount',
  },
  queries: { roots: 'rootCategories', commonAncestors: 'commonCategoryAncestors' },
});
