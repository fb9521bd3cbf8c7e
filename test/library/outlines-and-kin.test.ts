import { Entity, Filter, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import type { GraphQLResolveInfo } from 'graphql';
import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  ID,
  Info,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { connectionOf, graph, links, network, PageArgs, record, sql, tree, type StemmaContext } from '../../src';
import { PAGE_INFO, pageForwards } from '../api/support/paging';
import { serve } from './support/serve';

@Entity()
@Filter({ name: 'tenant', cond: ({ tenant }) => ({ tenant }), default: true })
@ObjectType()
class Part {
  @PrimaryKey({ type: 'text' })
  @Field(() => ID)
  code!: string;

  @Property({ type: 'text' })
  tenant!: string;

  @Property({ type: 'text' })
  @Field(() => String)
  title!: string;

  @Property({ type: 'integer', nullable: true })
  @Field(() => Int, { nullable: true })
  score?: number;

  @ManyToOne(() => Part, { nullable: true })
  group?: Part;
}

@Entity()
class Use {
  @ManyToOne(() => Part, { primary: true })
  whole!: Part;

  @ManyToOne(() => Part, { primary: true })
  piece!: Part;
}

@Entity()
class Fit {
  @PrimaryKey({ type: 'uuid', defaultRaw: 'gen_random_uuid()' })
  id!: string;

  @ManyToOne(() => Part)
  one!: Part;

  @ManyToOne(() => Part)
  other!: Part;
}

@Entity()
@ObjectType()
class Shelf {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @ManyToOne(() => Shelf, { nullable: true })
  above?: Shelf;
}

const groups = tree(Part, { parent: 'group', fields: { outline: 'members' }, queries: { outline: 'catalog' } });
const uses = graph(Part, {
  link: Use,
  parent: 'whole',
  child: 'piece',
  siblingEdge: {
    name: 'sharedWholes',
    description: 'How many wholes use both.',
    type: () => Int,
    value: (own, sibling) => [...own.keys()].filter((whole) => sibling.has(whole)).length,
  },
  fields: { siblings: 'usedWith' },
  queries: { outline: 'bills' },
});
const fits = links<Fit, Part>(Fit, { from: 'one', to: 'other', symmetric: true });
const everything = network(Part, { groups, uses, fits });

@ObjectType()
class TieEdge {
  @Field(() => String) cursor!: string;
  @Field(() => Part) node!: Part;
  @Field(() => String) via!: string;
  @Field(() => String) direction!: string;
}
const TieConnection = connectionOf(Part, TieEdge);

@Resolver(() => Part)
class PartResolver {
  @FieldResolver(() => TieConnection)
  ties(
    @Root() part: Part,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() { stemma }: StemmaContext,
    @Info() info: GraphQLResolveInfo,
  ) {
    return everything.relations(stemma, info, part, args);
  }

  @Query(() => [Part], { nullable: true })
  async route(@Arg('from', () => ID) from: string, @Arg('to', () => ID) to: string, @Ctx() { stemma }: StemmaContext) {
    return (await everything.path(stemma, { from: { id: from }, to: { id: to }, maxDepth: 9 }))?.records;
  }

  @Query(() => String, { nullable: true })
  async kin(@Arg('of', () => ID) of: string, @Arg('to', () => ID) to: string, @Ctx() { stemma }: StemmaContext) {
    return (await uses.kinship(stemma, { of: { id: of }, to: { id: to } }))?.name;
  }

  @Mutation(() => Part)
  async file(@Arg('path', () => [String]) path: string[], @Ctx() { stemma }: StemmaContext) {
    const create = async (title: string, { parent }) => {
      await stemma.query(sql`insert into part values (${`new ${title}`}, 'north', ${title}, null, ${parent})`);
      return `new ${title}`;
    };
    return (await groups.ensurePath(stemma, { path, create })).record;
  }
}

const declarations = [
  record(Part, {
    name: 'title',
    where: ['score'],
    sort: ['title'],
    defaultSort: { score: 'desc' },
    queries: { one: 'part' },
  }),
  ...[groups, uses, fits],
  tree(Shelf, { parent: 'above', queries: { roots: 'shelves' } }),
];

// Only x is another tenant's. It is a group of d, a whole of b and e, and the only way to e.
const SEED = `
  insert into part (code, tenant, title, score, group_code) values
    ('a', 'north', 'a', 1, null), ('b', 'north', 'b', null, 'a'), ('c', 'north', 'c', 5, 'a'), ('x', 'south', 'x', 9, 'a'),
    ('d', 'north', 'd', 2, 'x'), ('e', 'north', 'e', 3, null), ('f', 'north', 'f', 5, 'a'), ('g', 'north', 'g', 1, 'c');
  insert into "use" (whole_code, piece_code) values
    ('a', 'b'), ('a', 'c'), ('x', 'b'), ('x', 'e'), ('b', 'd'), ('c', 'd'), ('d', 'g');
  insert into fit (one_code, other_code) values ('b', 'x'), ('f', 'b'), ('x', 'e');`;

let server;
beforeAll(async () => {
  server = await serve([Part, Use, Fit, Shelf], declarations, SEED, {
    resolvers: [PartResolver],
    context: ({ headers, em }) => {
      em.setFilterParams('tenant', { tenant: headers.tenant });
      return {} as never;
    },
  });
});
afterAll(() => server?.stop());

const ask = (query: string) => server.data(query, { tenant: 'north' });
async function readAll(field: string, args: string, size: number, edge = 'depth') {
  const inner = field.replace(/.*{ /, '');
  const read = async (paging: string) => {
    const selection = `page: ${inner}(${paging} ${args}) { edges { ${edge} node { code } } ${PAGE_INFO} }`;
    const data = await ask(field === inner ? `{ ${selection} }` : `{ ${field.replace(inner, selection)} } }`);
    return (data.part ?? data).page;
  };
  const edges = (await pageForwards(read, size)).flatMap((page) => page.edges);
  return edges.map(({ node, ...own }) => `${Object.values(own).join(' ')}:${node.code}`).join(', ');
}

test.each([1, 2, 100])('outlines keep the default order and leave out hidden branches, %i a page', async (size) => {
  expect(await readAll('catalog', '', size)).toBe('0:e, 0:a, 1:f, 1:c, 2:g, 1:b');
  expect(await readAll('catalog', 'through: { score: { lt: 3 } }', size)).toBe('0:a');
  expect(await readAll('part(id: "a") { members', 'sort: [{ field: TITLE }]', size)).toBe('0:a, 1:b, 1:c, 2:g, 1:f');
  expect(await readAll('bills', '', size)).toBe('0:f, 0:e, 0:a, 1:c, 2:d, 3:g, 1:b, 2:d, 3:g');
});

test("another tenant's cursor is refused", async () => {
  const { catalog } = await ask('{ catalog(first: 5) { pageInfo { endCursor } } }');
  const query = `{ catalog(after: "${catalog.pageInfo.endCursor}") { nodes { code } } }`;
  expect(await server.code(query, { tenant: 'south' })).toBe('BAD_USER_INPUT');
});

test('only an entity that asks for an outline gets its types', async () => {
  const { __schema } = await ask('{ __schema { types { name } } }');
  expect(
    __schema.types
      .map(({ name }) => name)
      .filter((name) => /Outline/.test(name))
      .sort(),
  ).toEqual(['PartOutline', 'PartOutlineEdge']);
});

test('relations, paths, kinship and the edges of siblings know nothing of a hidden record', async () => {
  expect(await readAll('part(id: "b") { ties', '', 1, 'via direction')).toBe(
    'groups INCOMING:a, uses INCOMING:a, uses OUTGOING:d, fits BOTH:f',
  );
  expect(await readAll('part(id: "b") { usedWith', '', 9, 'sharedWholes')).toBe('1:c');
  expect(
    await ask(`{ near: route(from: "f", to: "d") { code } none: route(from: "b", to: "e") { code }
      full: kin(of: "b", to: "c") unrelated: kin(of: "b", to: "e") }`),
  ).toEqual({ near: [{ code: 'f' }, { code: 'b' }, { code: 'd' }], none: null, full: 'sibling', unrelated: null });
});

test('ensurePath finds what the caller can see, and creates the rest', async () => {
  const { found, made } = await ask(
    'mutation { found: file(path: ["a", "c"]) { code } made: file(path: ["a", "x", "d"]) { code } }',
  );
  expect([found.code, made.code]).toEqual(['c', 'new d']);
});
