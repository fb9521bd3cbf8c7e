// The limit to close in on: a server that answers the benchmark's queries and no others, each with one prepared statement.
// It has no limits, filters, cursors or access checks, and assumes that every page is 100 long.
import Fastify from 'fastify';
import type { FieldNode, GraphQLResolveInfo } from 'graphql';
import mercurius from 'mercurius';
import pg from 'pg';

const schema = `
  type Query { category(key: String!): Record, person(key: String!): Record }
  type Page { totalCount: Int, nodes: [Record!]! }
  type Record {
    key: String
    name: String!
    parent: Record
    children(first: Int): Page!
    ancestors(first: Int): Page!
    descendants(first: Int): Page!
    connections(first: Int, types: [String!]): Page!
  }`;

const page = (rows: string): string => `json_build_object('nodes', array(${rows}))`;
const record = (alias: string, more = ''): string =>
  `json_build_object('key', ${alias}.key, 'name', ${alias}.name${more && `, ${more}`})`;

function children(parent: string, alias: string, more?: string): string {
  return `'children', ${page(`
    select ${record(alias, more)} from stemma_category_link link join stemma_category ${alias} on ${alias}.id = link.child_id
    where link.parent_id = ${parent}.id order by link.position limit 100`)}`;
}

function friends(person: string, alias: string, more?: string): string {
  return `'connections', ${page(`
    select ${record(alias, more)} from (
      select id, to_id as other from stemma_relationship where from_id = ${person}.id and type_id = friend.id
      union all
      select id, from_id from stemma_relationship where to_id = ${person}.id and type_id = friend.id
      order by id limit 100
    ) link join stemma_person ${alias} on ${alias}.id = link.other order by link.id`)}`;
}

const ancestors = `'ancestors', ${page(`
  with recursive walk (id, distance) as (
    select parent_id, 1 from stemma_category_link where child_id = a.id
    union
    select link.parent_id, walk.distance + 1 from walk join stemma_category_link link on link.child_id = walk.id
  )
  select (select ${record('b')} from stemma_category b where b.id = nearest.id)
  from (select id, min(distance) from walk where id is not null group by id order by 2, 1 limit 100) nearest`)}`;

const descendants = `'descendants', (
  with recursive walk (id, distance) as (
    select child_id, 1 from stemma_category_link where parent_id = r.id
    union
    select link.child_id, walk.distance + 1 from walk join stemma_category_link link on link.parent_id = walk.id
  ), nearest as (select id, min(distance) as distance from walk group by id)
  select json_build_object('totalCount', (select count(*) from nearest), 'nodes', array(
    select (select ${record('a')} from stemma_category a where a.id = first.id)
    from (select id from nearest order by distance, id limit 100) first)))`;

const parent = `'parent', (
  select ${record('a')} from stemma_category a
  where a.id = (select parent_id from stemma_category_link where child_id = r.id order by rank limit 1))`;

const category = (more: string): string => `select ${record('r', more)} from stemma_category r where r.key = $1`;

/** By the names of the fields that a query nests. */
const STATEMENTS: Record<string, string> = {
  parent: category(parent),
  'children children children': category(children('r', 'a', children('a', 'b', children('b', 'c')))),
  'children ancestors': category(children('r', 'a', ancestors)),
  descendants: category(descendants),
  'connections connections': `
    select ${record('r', friends('r', 'a', friends('a', 'b')))}
    from stemma_person r, (select id from stemma_relationship_type where name = 'FRIEND') friend where r.key = $1`,
};

function nestedNames({ selectionSet }: FieldNode): string[] {
  const inner = (selectionSet!.selections as FieldNode[]).find((field) => field.selectionSet);
  return inner ? [inner.name.value, ...nestedNames(inner)].filter((name) => name !== 'nodes') : [];
}

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10, idleTimeoutMillis: 0 });

async function find(_root: unknown, { key }: { key: string }, _context: unknown, info: GraphQLResolveInfo) {
  const name = nestedNames(info.fieldNodes[0]).join(' ');
  const { rows } = await pool.query({ name, text: STATEMENTS[name], values: [key], rowMode: 'array' });
  return rows[0]?.[0];
}

const app = Fastify();
await app.register(mercurius, { schema, resolvers: { Query: { category: find, person: find } }, jit: 1 });
await app.listen({ port: Number(process.env.PORT), host: '127.0.0.1' });
process.on('SIGINT', () => process.exit());
