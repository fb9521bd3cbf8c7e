import { Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Field, Int, ObjectType } from 'type-graphql';
import { chain, changeFeed, createStemma, graph, links, record, tree } from '../../src';
import { openTestOrm } from './support/serve';

@Entity()
class Owner {
  @PrimaryKey({ type: 'integer' })
  id!: number;
}

@Entity()
@ObjectType()
class Page {
  @PrimaryKey({ type: 'integer' })
  @Field(() => Int)
  id!: number;

  @Property({ type: 'integer' })
  sort!: number;

  @ManyToOne(() => Page, { nullable: true })
  above?: Page;

  @ManyToOne(() => Page)
  required!: Page;

  @ManyToOne(() => Owner)
  owner!: Owner;

  @Property({ type: 'text' })
  title!: string;
}

class Stranger {}

let context;
beforeAll(async () => {
  context = await openTestOrm([Owner, Page]);
});
afterAll(() => context.close());

const wrong = (options) => options as never;

test.each([
  [() => tree(Stranger, wrong({ parent: 'above' })), 'MikroORM does not know Stranger. Add it to `entities`.'],
  [() => tree(Page, wrong({ parent: 'abov' })), 'Set `parent` to one of: id, sort, above, required, owner, title.'],
  [() => links(Page, { from: 'sort', to: 'owner' }), 'Page.sort is no relation. Make it a @ManyToOne'],
  [() => tree(Page, { parent: 'owner' }), 'Page.owner points at Owner, but `parent` must point at Page.'],
  [() => chain(Page, { previous: 'required' }), 'Page.required must be nullable'],
  [() => tree(Page, { parent: 'above', position: 'title' }), "Make it an integer, or give it `columnType: 'numeric'`."],
  [() => tree(Page, { parent: 'above', scope: 'above' }), 'so it cannot be their `scope`.'],
  [() => tree(Page, { parent: 'above', references: 'sort' }), 'is mapped as referring to id'],
  [() => tree(Page, { parent: 'above', mutations: { create: 'add' } }), 'List them in record(Page, { writable }).'],
  [() => graph(Page, { parents: 'above' }), 'Page.above is no @ManyToMany'],
  [() => record(Page, { softDelete: 'sort' }), 'Give the value that marks a deleted record'],
  [() => tree(Page, wrong({ parent: 'above', feilds: {} })), 'tree(Page) has no "feilds". Use one of:'],
  [() => tree(Page, wrong({ parent: 'above', fields: { kids: 'kids' } })), '`fields` of tree(Page) has no "kids".'],
  [() => tree(Page, { parent: 'above', fields: { children: 'sub pages' } }), 'must be a GraphQL field name'],
  [() => tree(Page, { parent: 'above', fields: { children: 'id' } }), 'Page has a field "id" already.'],
  [() => graph(Page, wrong({ parent: 'above', child: 'required' })), 'graph(Page) needs `link`'],
  [() => graph(Page, { link: Page, parent: 'above', child: 'above' }), 'Name two properties.'],
  [() => links(Page, { from: 'above', to: 'owner', symmetric: true }), 'joins two types, so it cannot be `symmetric`.'],
  [
    () => links(Page, { from: 'above', to: 'owner', fields: { targets: 'owners' } }),
    'Owner is no GraphQL type. Add @ObjectType() to it.',
  ],
  [() => links(Page, { from: 'above', to: 'required', neighbors: {} }), 'name that field in `fields.neighbors`.'],
  [() => links(Page, { from: 'above', to: 'owner', fields: { neighbors: 'near' } }), 'so it has no `neighbors`.'],
  [
    () => links(Page, { from: 'above', to: 'required', fields: { neighbors: 'near' }, neighbors: { args: Owner } }),
    'needs `select`',
  ],
  [() => record(Page, { name: 'sort' }), '`name` of record(Page) needs a text column'],
  [() => changeFeed({ query: 'changes' }), 'Give a declaration `history: true`.'],
  [() => tree(Page, { parent: 'above' }), 'Run the script from guardsSql(orm, declarations) in a migration.'],
])('%#: start-up says what to change', async (declare, advice) => {
  const start = async () => createStemma({ orm: context.orm, declarations: [declare()] });
  await expect(start()).rejects.toThrow(advice);
});
