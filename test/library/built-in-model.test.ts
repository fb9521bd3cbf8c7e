import { Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Field, InputType, Int, ObjectType } from 'type-graphql';
import * as library from '../../src';
import { openOrm } from '../../src/database/orm';
import { builtInModel } from '../../src/model';
import { createTestDatabase } from '../support/database';
import { clientOf } from './support/serve';

const { createServer, guardsSql, Item, links, Person } = library;

@Entity()
@ObjectType()
class Review {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @ManyToOne(() => Person, { deleteRule: 'cascade' })
  @Field(() => Person)
  author!: library.Person;

  @ManyToOne(() => Item)
  item!: library.Item;

  @Property({ type: 'integer' })
  @Field(() => Int)
  stars!: number;
}

@InputType()
class ReviewValues {
  @Field(() => Int)
  stars!: number;
}

const reviews = links(Review, {
  from: 'author',
  to: 'item',
  values: ReviewValues,
  history: true,
  fields: { incoming: 'reviews' },
  mutations: { link: 'review' },
});

test('own entities are served beside the built-in model, and may point at it', async () => {
  const database = await createTestDatabase();
  const orm = await openOrm({ url: database.url, entities: [...builtInModel.entities, Review] });
  await database.query(
    'create table review (id serial primary key, author_id bigint references stemma_person on delete cascade, item_id bigint references stemma_item, stars int)',
  );
  await database.query(guardsSql(orm, [reviews]));
  await orm.close();
  const server = await createServer({
    databaseUrl: database.url,
    entities: [Review],
    declarations: [reviews],
    builtInModel: true,
    port: 0,
    logLevel: 'error',
  });
  try {
    const { data, code } = clientOf(server.url);
    const { review } = await data(`mutation @atomic {
      createPerson(input: { key: "reader", name: "Reader" }) { person { id } }
      createItem(input: { key: "book", name: "Book" }) { item { id } }
      review(author: { key: "reader" }, item: { key: "book" }, values: { stars: 4 }) { item { reviews { nodes { stars author { name } } } } } }`);
    expect(review.item.reviews.nodes).toEqual([{ stars: 4, author: { name: 'Reader' } }]);
    expect(await code('mutation { deleteItem(input: { item: { key: "book" } }) { deletedIds } }')).toBe('IN_USE');

    // The built-in model's revert and past leave other entities alone.
    const [{ id }] = (await data('{ commits(last: 1) { nodes { id } } }')).commits.nodes;
    expect(await code(`mutation { revert(input: { commit: "${id}" }) { commit { id } } }`)).toBe('FORBIDDEN');
    expect(await code(`query @asOf(commit: "${id}") { item(key: "book") { reviews { totalCount } } }`)).toBe(
      'HISTORY_GONE',
    );
  } finally {
    await server.stop();
    await database.drop();
  }
});

test('the exports are the promised ones', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'Category DeleteStrategy Direction Item Needs Node PageArgs Person Position Ref SearchArgs SingleWrite StemmaError StemmaExtension ' +
      'chain changeFeed connectionOf createServer createStemma dictionary graph guardsSql links listArgsOf network record sql timeTravel tree',
  );
});
