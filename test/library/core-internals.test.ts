// Each file of src/core/internals relies on something that its dependency does not promise. These fail if that changes.
import { Entity, ManyToOne, PrimaryKey, Property, wrap } from '@mikro-orm/postgresql';
import { buildSchema, parse, type GraphQLObjectType, type OperationDefinitionNode } from 'graphql';
import { Authorized, Extensions, Field, FieldResolver, ObjectType, Resolver, UseMiddleware } from 'type-graphql';
import { Node } from '../../src';
import { fieldsByResponseKey } from '../../src/core/internals/graphql-subfields';
import { sessionSettingsOf } from '../../src/core/internals/mikro-orm-7';
import * as own from '../../src/core/internals/mikro-orm-decorators';
import * as filters from '../../src/core/internals/mikro-orm-filters';
import * as tracking from '../../src/core/internals/mikro-orm-tracking';
import * as metadata from '../../src/core/internals/type-graphql-metadata';
import { openTestOrm } from './support/serve';

@Entity()
class Shelf {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Property({ type: 'text' })
  room!: string;
}

@Entity()
@ObjectType('Volume', { implements: Node })
@Authorized('reader')
class Book {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Property({ type: 'text' })
  @Field(() => String, { name: 'heading' })
  @Authorized('owner')
  title!: string;

  @ManyToOne(() => Shelf)
  shelf!: Shelf;
}

@ObjectType()
class Note {
  @Field(() => String)
  plain!: string;

  @Field(() => String)
  @UseMiddleware((_, next) => next())
  wrapped!: string;

  @Field(() => String)
  get computed() {
    return '';
  }
}

@Resolver(() => Note)
export class NoteResolver {
  @FieldResolver(() => String)
  @Extensions({ cost: 1 })
  resolved() {
    return '';
  }
}

@own.Entity({ tableName: 'labels' })
class Label {
  @own.PrimaryKey({ type: 'integer' })
  id!: number;

  @own.ManyToOne(() => Book)
  book!: Book;
}

let opened;
beforeAll(async () => {
  opened = await openTestOrm([Shelf, Book, Label]);
  await opened.database.query(`insert into shelf values (1, 'hall'), (2, 'attic');
    insert into book values (1, 'One', 1), (2, 'Two', 2); insert into labels values (1, 2)`);
});
afterAll(() => opened?.close());
const metaOf = (entity) => opened.orm.getMetadata().get(entity);

test('graphql-subfields: fragments, aliases and directives are resolved', () => {
  const schema = buildSchema('type Query { self: Query, a: Int, b: Int }');
  const [operation, fragment] = parse(
    'query ($no: Boolean!) { self { x: a ...F b @include(if: $no) } } fragment F on Query { x: a a }',
  ).definitions;
  const fields = fieldsByResponseKey(
    { schema, fragments: { F: fragment as never }, variableValues: { no: false } },
    schema.getQueryType() as GraphQLObjectType,
    (operation as OperationDefinitionNode).selectionSet.selections as never,
  );
  expect([...fields].map(([key, nodes]) => `${key} ${nodes.length}`)).toEqual(['x 2', 'a 1']);
});

test('type-graphql-metadata: names, roles, resolvers and middleware are found', () => {
  expect(metadata.describeType(Book)).toEqual({ name: 'Volume', isNode: true });
  expect(metadata.fieldsOf(Book)).toMatchObject([{ name: 'title', schemaName: 'heading' }]);
  expect([metadata.rolesOf(Book), metadata.rolesOf(Book, 'title')]).toEqual([['reader'], ['owner']]);
  expect(metadata.resolversOf(Note)).toMatchObject([
    { property: 'computed' },
    { property: 'resolved', extensions: { cost: 1 } },
  ]);
  const bare = ['plain', 'wrapped', 'computed'].map((name) => metadata.isBareProperty(Note, name));
  expect(bare).toEqual([true, false, false]);
});

test('mikro-orm-decorators: they describe an entity that MikroORM can load', async () => {
  expect((await opened.orm.em.fork().findOne(Label, 1, { populate: ['book'] })).book.title).toBe('Two');
});

test('mikro-orm-7: a session context is read where MikroORM has one', () => {
  const em = opened.orm.em.fork();
  expect(sessionSettingsOf(em)).toBeUndefined();
  em.setSessionContext?.({ role: 'app', variables: { 'app.tenant': 1 } });
  expect(sessionSettingsOf(em)).toEqual(em.setSessionContext && { role: 'app', 'app.tenant': '1' });
});

test('mikro-orm-filters: the queries give the rows that the EntityManager reaches', async () => {
  const em = opened.orm.em.fork();
  const ids = async (query) => (await opened.database.query(`select id from (${query}) rows`)).map(({ id }) => id);
  expect([filters.filtersAddedTo(em), await filters.readableRows(em, metaOf(Book))]).toEqual([{}, undefined]);
  em.addFilter('hall', { room: 'hall' }, [Shelf]);
  expect(Object.keys(filters.filtersAddedTo(em))).toEqual(['hall']);
  const query = (await filters.readableRows(em, metaOf(Book)))!;
  expect(await ids(query)).toEqual([1]);
  expect(await ids(await filters.passingRows(em, metaOf(Shelf), 'delete'))).toEqual([1]);
  expect(await ids(filters.splitAtTable(query).join(' (select 7 as id, 1 as shelf_id) '))).toEqual([7]);
});

describe('mikro-orm-tracking', () => {
  function untrackedShelf(em) {
    const start = jest.fn((entity) => tracking.startTracking(em, metaOf(Shelf), entity, { id: 1 }));
    const shelf = Object.create(tracking.untrackedPrototype(metaOf(Shelf), ['id', 'room'], start));
    shelf.id = 1;
    return { shelf, start };
  }

  test("an untracked instance is handed over at MikroORM's first touch", async () => {
    const em = opened.orm.em.fork();
    const { shelf, start } = untrackedShelf(em);
    expect(start).not.toHaveBeenCalled();
    expect(wrap(shelf).isInitialized()).toBe(false);
    expect([start.mock.calls.length, tracking.isTrackedBy(em, shelf)]).toEqual([1, true]);
    expect([(await em.findOne(Shelf, 1)) === shelf, shelf.room, tracking.isLoaded(shelf)]).toEqual([
      true,
      'hall',
      true,
    ]);
  });

  test.each([
    ['find', async (em) => (await em.find(Shelf, { room: 'hall' }))[0]],
    ['getReference', (em) => em.getReference(Shelf, 1)],
    ['a relation', async (em) => (await em.findOne(Book, 1)).shelf],
  ])('%s asks before it makes an instance', async (_, get) => {
    const em = opened.orm.em.fork();
    const { shelf } = untrackedShelf(em);
    tracking.askOnMiss(em, (name) => (name === 'Shelf' ? (wrap(shelf).isInitialized(), shelf) : undefined));
    expect((await get(em)) === shelf).toBe(true);
  });

  test('mikro-orm-references: a flush does not write back the values that a reference was given', async () => {
    const em = opened.orm.em.fork();
    const book = em.getReference(Book, 1);
    tracking.storeValues(em, metaOf(Book), book, { title: 'Stale', shelf: 1 });
    book.shelf = em.getReference(Shelf, 2);
    em.getUnitOfWork().computeChangeSets();
    expect(em.getUnitOfWork().getChangeSets()).toMatchObject([{ payload: { shelf: 2 } }]);
    expect(Object.keys(em.getUnitOfWork().getChangeSets()[0].payload)).toEqual(['shelf']);
  });

  test('stored values are no changes, and a checkpoint takes back those that are', async () => {
    const em = opened.orm.em.fork();
    const shelf = await em.findOne(Shelf, 1);
    tracking.storeValues(em, metaOf(Shelf), shelf, { room: 'cellar' });
    expect([shelf.room, tracking.hasPendingChanges(em, shelf)]).toEqual(['cellar', false]);
    const restore = tracking.checkpoint(em);
    const later = await em.findOne(Shelf, 2);
    shelf.room = 'roof';
    expect(tracking.hasPendingChanges(em, shelf)).toBe(true);
    restore();
    expect([shelf.room, tracking.isTrackedBy(em, later)]).toEqual(['cellar', false]);
    tracking.expireAll(em, () => false);
    expect((await em.findOne(Shelf, 1)).room).toBe('hall');
  });
});
