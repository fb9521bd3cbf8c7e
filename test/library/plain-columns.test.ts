import { Entity, Filter, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Field, Int, ObjectType } from 'type-graphql';
import { tree } from '../../src';
import { serve } from './support/serve';

@Entity()
class Site {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Property({ type: 'boolean' })
  open!: boolean;
}

@Entity()
@Filter({ name: 'open', cond: { siteId: { open: true } }, default: true })
@ObjectType()
class Menu {
  @PrimaryKey({ type: 'integer' })
  @Field(() => Int)
  id!: number;

  @Property({ type: 'integer', nullable: true })
  @Field(() => Int, { nullable: true })
  parentId?: number;

  @ManyToOne(() => Site, { mapToPk: true })
  @Field(() => Int)
  siteId!: number;
}

const menus = tree(Menu, {
  parent: 'parentId',
  fields: { parent: 'parent', children: 'entries' },
  queries: { roots: 'menus' },
  mutations: { move: 'moveMenu' },
});

test('a parent that is mapped as a plain number, beside a key field and a filter through a relation', async () => {
  const seed =
    'insert into site values (1, true), (2, false); insert into menu values (1, null, 1), (2, 1, 1), (3, 1, 2)';
  const server = await serve([Site, Menu], [menus], seed);
  try {
    expect(await server.data('{ menus { nodes { entries { nodes { id parentId siteId parent { id } } } } } }')).toEqual(
      {
        menus: { nodes: [{ entries: { nodes: [{ id: 2, parentId: 1, siteId: 1, parent: { id: 1 } }] } }] },
      },
    );
    expect(await server.code('mutation { moveMenu(record: { id: 1 }, to: { id: 2 }) { record { id } } }')).toBe(
      'CYCLE',
    );
    expect(await server.data('mutation { moveMenu(record: { id: 2 }, to: null) { record { parentId } } }')).toEqual({
      moveMenu: { record: { parentId: null } },
    });
  } finally {
    await server.stop();
  }
});
