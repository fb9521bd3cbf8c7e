import { Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Field, ID, ObjectType } from 'type-graphql';
import { createServer, record, tree } from '../../src';
import { waitFor } from '../support/wait-for';
import { clientOf, openTestOrm } from './support/serve';

@Entity()
@ObjectType()
class Page {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @ManyToOne(() => Page, { nullable: true })
  above?: Page;

  @Property({ type: 'string', columnType: 'numeric', nullable: true })
  place?: string;
}

const declarations = [
  record(Page, { queries: { one: 'page' } }),
  tree(Page, {
    parent: 'above',
    position: 'place',
    fields: { children: 'children', descendants: 'descendants' },
    mutations: { move: 'movePage' },
  }),
];

test('readOnly serves tables without guards, offers no mutation, and reads an unindexed table once for a walk', async () => {
  const { orm, database, close } = await openTestOrm([Page]);
  await database.query('insert into page (id, above_id) select n, nullif(n / 3, 0) from generate_series(1, 600) n');
  await expect(createServer({ orm, declarations, port: 0 })).rejects.toThrow('guardsSql');
  const server = await createServer({ orm, declarations, port: 0, logLevel: 'error', readOnly: true });
  const api = clientOf(server.url);
  expect(await api.data('{ __schema { mutationType { name } } }')).toEqual({ __schema: { mutationType: null } });
  expect((await api.data('{ page(id: 1) { descendants { totalCount } } }')).page.descendants.totalCount).toBe(363);

  // No position is set, so only the ids keep the pages apart.
  const page =
    'query ($after: String) { page(id: 1) { children(first: 2, after: $after) { nodes { id } pageInfo { endCursor } } } }';
  const after = (await api.data(page)).page.children.pageInfo.endCursor;
  expect((await api.data(page, {}, { after })).page.children.nodes).toEqual([{ id: '5' }]);

  await server.stop();
  // A connection reports its counts as it closes.
  const counts = async () =>
    (
      await database.query(
        `select seq_tup_read + idx_tup_fetch as rows from pg_stat_user_tables where relname = 'page'`,
      )
    )[0];
  const { rows } = await waitFor(async () => ((await counts()).rows > 1800 ? counts() : undefined));
  expect(Number(rows)).toBeLessThan(10 * 600);
  await close();
});
