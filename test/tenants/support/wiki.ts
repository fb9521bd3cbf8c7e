import { Entity, ManyToOne, OneToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Arg, Authorized, Ctx, Field, ID, InputType, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { chain, changeFeed, graph, links, record, tree } from '../../../src';

@Entity()
export class Space {
  @PrimaryKey({ type: 'text' })
  tenant!: string;
}

@Entity()
@ObjectType()
export class Page {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @Property({ type: 'text' })
  tenant!: string;

  @ManyToOne(() => Space)
  space!: Space;

  @Property({ type: 'text', unique: true })
  @Authorized('editor')
  @Field(() => String, { nullable: true })
  slug!: string;

  @Property({ type: 'text' })
  @Field(() => String)
  title!: string;

  @Property({ type: 'boolean', default: false })
  frozen?: boolean;

  @Property({ type: 'boolean', default: false })
  deleted?: boolean;

  @Property({ type: 'string', columnType: 'numeric', nullable: true })
  place?: string;

  @ManyToOne(() => Page, { nullable: true })
  parent?: Page;

  @OneToOne(() => Page, { nullable: true })
  previous?: Page;
}

@Entity()
export class Topic {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @ManyToOne(() => Page, { nullable: true, deleteRule: 'cascade' })
  broader?: Page;

  @ManyToOne(() => Page, { deleteRule: 'cascade' })
  narrower!: Page;

  @Property({ type: 'string', columnType: 'numeric', nullable: true })
  place?: string;

  @Property({ type: 'boolean', default: false })
  frozen?: boolean;
}

@Entity()
@ObjectType()
export class Mention {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @ManyToOne(() => Page)
  @Field(() => Page)
  source!: Page;

  @ManyToOne(() => Page)
  @Field(() => Page)
  target!: Page;

  @Property({ type: 'text' })
  @Field(() => String)
  label!: string;

  @Property({ type: 'boolean', default: false })
  frozen?: boolean;
}

@InputType()
class MentionValues {
  @Field(() => String)
  label!: string;
}

const pages = record(Page, {
  key: 'slug',
  name: 'title',
  history: true,
  fields: { history: 'history' },
  queries: { one: 'page', all: 'pages' },
});

const outline = tree(Page, {
  parent: 'parent',
  position: 'place',
  history: true,
  fields: {
    parent: 'parent',
    children: 'children',
    siblings: 'siblings',
    ancestors: 'ancestors',
    descendants: 'descendants',
    path: 'path',
    depth: 'depth',
    isAncestorOf: 'isAncestorOf',
    cascadeCount: 'cascadeCount',
  },
  queries: { roots: 'topPages', commonAncestors: 'commonPages' },
  mutations: { move: 'movePage', delete: 'deletePage' },
});

@Resolver()
class PageResolver {
  @Query(() => [Page])
  ownPages(@Ctx() { stemma }) {
    return stemma.em.find(Page, {}, { orderBy: { id: 'asc' } });
  }

  @Mutation(() => Page)
  addPage(@Ctx() { stemma, tenant }, @Arg('slug', () => String) slug, @Arg('parent', () => ID) id) {
    return stemma.write(async () => {
      const { parent, position } = await outline.place(stemma, { parent: { id } });
      const values = { tenant, space: tenant, slug, title: `${tenant} new`, parent: Number(parent), place: position };
      return stemma.em.create(Page, values);
    });
  }

  @Mutation(() => Page)
  renamePage(@Ctx() { stemma }, @Arg('id', () => ID) id, @Arg('title', () => String) title) {
    return pages.update(stemma, { id }, { title });
  }

  @Mutation(() => ID)
  dropPage(@Ctx() { stemma }, @Arg('id', () => ID) id) {
    return pages.delete(stemma, { id });
  }
}

export const entities = [Space, Page, Topic, Mention];
export const resolvers = [PageResolver];
export const declarations = [
  pages,
  outline,
  graph(Page, {
    link: Topic,
    parent: 'broader',
    child: 'narrower',
    position: 'place',
    maxParents: { count: 2 },
    history: true,
    fields: { parents: 'broader', children: 'narrower', ancestors: 'above', descendants: 'below' },
    queries: { roots: 'topTopics' },
    mutations: { link: 'linkTopic', unlink: 'unlinkTopic', move: 'moveTopic', delete: 'deleteTopic' },
  }),
  chain(Page, {
    previous: 'previous',
    history: true,
    fields: { previous: 'previous', next: 'next', series: 'series' },
    mutations: { move: 'movePart', delete: 'deletePart' },
  }),
  links(Mention, {
    from: 'source',
    to: 'target',
    values: MentionValues,
    history: true,
    fields: { outgoing: 'mentions', incoming: 'backlinks', targets: 'targets', sources: 'sources' },
    mutations: { link: 'mention', update: 'relabel', unlink: 'unmention' },
  }),
  changeFeed({ of: Page, query: 'changes', subscription: 'changed', under: outline }),
];

/** North has the pages 1 to 9. South's ids, and all its texts, are easy to find in a response. */
export const SOUTH = 7770000;

/** The same rows for each tenant: the tree 1 > (2 > 3, 4), the topics 1 > 2 > 3 and 4 > 3, and the series 7, 8, 9. */
export function rowsOf(tenant: string) {
  const base = tenant === 'south' ? SOUTH : 0;
  return `
    insert into space values ('${tenant}');
    insert into page (id, tenant, space_tenant, slug, title, parent_id, previous_id)
    select ${base} + n, '${tenant}', '${tenant}', '${tenant}-key-' || n, '${tenant} ' || n,
      ${base} + (array[null, 1, 2, 1])[n], case when n > 7 then ${base} + n - 1 end
    from generate_series(1, 9) n;
    insert into topic (broader_id, narrower_id) values
      (${base + 1}, ${base + 2}), (${base + 2}, ${base + 3}), (${base + 4}, ${base + 3});
    insert into mention (id, source_id, target_id, label) values (${base + 1}, ${base + 1}, ${base + 4}, '${tenant}');
    select setval('page_id_seq', 100), setval('mention_id_seq', 100);`;
}

/** Where tenants share tables: south's 5 stands between north's 5 and 6 in each hierarchy, and south's 6 is under 1. */
export const ENTANGLED = `
  update page set parent_id = 5, previous_id = 5 where id = ${SOUTH + 5};
  update page set parent_id = ${SOUTH + 5}, previous_id = ${SOUTH + 5} where id = 6;
  update page set parent_id = 1, place = 1000 where id = ${SOUTH + 6};
  insert into topic (broader_id, narrower_id) values (5, ${SOUTH + 5}), (${SOUTH + 5}, 6), (1, ${SOUTH + 6});
  insert into mention (id, source_id, target_id, label) values (${SOUTH + 2}, ${SOUTH + 1}, 1, 'south');`;
