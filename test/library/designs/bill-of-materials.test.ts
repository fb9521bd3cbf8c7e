import { Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Field, Float, ID, ObjectType } from 'type-graphql';
import { graph, record } from '../../../src';
import { listed, openDesign, type Design } from '../support/design';

// A bill of materials for each plant. A line without an assembly marks a finished product.
const DDL = `
  create table product (
    product_id serial primary key,
    plant char(4) not null,
    name varchar(50) not null,
    discontinued_on timestamp
  );
  create table bill_of_materials (
    line_id serial primary key,
    assembly_id integer references product,
    component_id integer not null references product,
    line_no smallint not null default 0,
    quantity numeric(8, 2) not null check (quantity > 0),
    modified_at timestamptz not null default now()
  );`;
const SEED = `
  truncate product, bill_of_materials restart identity;
  insert into product (plant, name) values
    ('DE01', 'Bike'), ('DE01', 'Trailer'), ('DE01', 'Wheel'), ('DE01', 'Spoke'), ('DE01', 'Frame'), ('US01', 'Scooter');
  insert into bill_of_materials (assembly_id, component_id, line_no, quantity) values
    (null, 1, 0, 1), (null, 2, 0, 1), (1, 3, 10, 2), (1, 5, 10, 1), (2, 3, 10, 4), (3, 4, 10, 32), (null, 6, 0, 1);`;

@Entity()
@ObjectType()
class Product {
  @PrimaryKey({ type: 'integer', fieldName: 'product_id' })
  @Field(() => ID)
  id!: number;

  @Property({ type: 'character', length: 4 })
  plant!: string;

  @Property({ type: 'string' })
  @Field(() => String)
  name!: string;

  @Property({ type: 'datetime', columnType: 'timestamp', nullable: true })
  discontinuedOn?: Date;
}

@Entity({ tableName: 'bill_of_materials' })
class Line {
  @PrimaryKey({ type: 'integer', fieldName: 'line_id' })
  id!: number;

  @ManyToOne(() => Product, { fieldName: 'assembly_id', nullable: true })
  assembly?: Product;

  @ManyToOne(() => Product, { fieldName: 'component_id' })
  component!: Product;

  @Property({ type: 'smallint', default: 0 })
  lineNo!: number;

  @Property({ type: 'double', columnType: 'numeric(8,2)' })
  @Field(() => Float)
  quantity!: number;

  @Property({ type: 'datetime', defaultRaw: 'now()', onUpdate: () => new Date('2040-01-01') })
  modifiedAt!: Date;
}

const products = record(Product, {
  softDelete: 'discontinuedOn',
  writable: ['name', 'plant'],
  queries: { one: 'product' },
});
const structure = graph(Product, {
  link: Line,
  parent: 'assembly',
  child: 'component',
  scope: 'plant',
  position: 'lineNo',
  edge: ['quantity'],
  history: true,
  fields: { parents: 'usedIn', children: 'components', depth: 'level' },
  queries: { roots: 'finishedProducts' },
  mutations: {
    create: 'createProduct',
    link: 'addLine',
    updateLink: 'updateLine',
    move: 'moveProduct',
    delete: 'discontinue',
  },
});

let works: Design;
beforeAll(async () => void (works = await openDesign(DDL + SEED, [Product, Line], [products, structure])));
beforeEach(() => works.sql(SEED));
afterAll(() => works.stop());

const finished = async (args = '') => listed(await works.one(`{ finishedProducts${args} { nodes { name } } }`), 'name');
const write = (name, args) => `mutation { ${name}(${args}) { __typename } }`;
async function components(id) {
  const {
    components: { edges },
  } = await works.one(`{ product(id: ${id}) { components { edges { quantity node { name } } } } }`);
  return edges.map(({ quantity, node }) => `${quantity} ${node.name}`).join(', ');
}

test('a line without an assembly marks a root', async () => {
  expect([await finished(), await finished('(plant: "DE01")')]).toEqual(['Bike Trailer Scooter', 'Bike Trailer']);
  expect(await works.one('{ product(id: 1) { level usedIn { totalCount } } }')).toEqual({
    level: 0,
    usedIn: { totalCount: 0 },
  });
  expect(await works.stemma.check()).toEqual([]);
});

test('a move turns the mark into a line and back, with its own columns', async () => {
  const lines = () => works.sql('select line_id, assembly_id from bill_of_materials where component_id = 2');
  await works.one(write('moveProduct', 'record: { id: 2 }, to: { id: 1 }, position: { index: 1 }'));
  expect([await components(1), await finished()]).toEqual(['2 Wheel, 1 Trailer, 1 Frame', 'Bike Scooter']);
  expect(await lines()).toEqual([{ line_id: 2, assembly_id: 1 }]);
  await works.one(write('moveProduct', 'record: { id: 2 }, to: null'));
  expect(await lines()).toEqual([{ line_id: 2, assembly_id: null }]);
});

test('a quantity is set and updated through MikroORM', async () => {
  await works.one(write('updateLine', 'record: { id: 3 }, parent: { id: 2 }, quantity: 2.5'));
  await works.one(write('updateLine', 'record: { id: 1 }, quantity: 3'));
  await works.one(
    write('createProduct', 'values: { name: "Hitch" }, parent: { id: 2 }, quantity: 1, position: { index: 0 }'),
  );
  expect([await components(1), await components(2)]).toEqual(['2 Wheel, 1 Frame', '1 Hitch, 2.5 Wheel']);
  expect(
    await works.column(`select quantity from bill_of_materials where modified_at > '2039-01-01' order by 1`),
  ).toEqual(['2.50', '3.00']);

  expect(await works.failure(write('updateLine', 'record: { id: 4 }, parent: { id: 1 }, quantity: 1'))).toMatch(
    /^NOT_FOUND/,
  );
  expect(await works.failure(write('updateLine', 'record: { id: 3 }, parent: { id: 1 }, quantity: 0'))).toMatch(
    /^BAD_USER_INPUT/,
  );
  expect(await works.failure(write('addLine', 'record: { id: 4 }, parent: { id: 1 }'))).toMatch(/quantity is required/);
});

test('no line makes a loop or joins two plants', async () => {
  expect(await works.failure(write('addLine', 'record: { id: 1 }, parent: { id: 4 }, quantity: 1'))).toMatch(/^CYCLE/);
  expect(await works.failure(write('addLine', 'record: { id: 3 }, parent: { id: 6 }, quantity: 2'))).toMatch(
    /same plant/,
  );
  await expect(works.sql('update bill_of_materials set assembly_id = 6 where line_id = 5')).rejects.toThrow(
    'same plant',
  );
  await expect(works.sql(`update product set plant = 'US01' where name = 'Spoke'`)).rejects.toThrow('same plant');
});

test('a discontinued product leaves its components to its assemblies, or takes those that nothing else needs', async () => {
  await works.one(write('discontinue', 'record: { id: 3 }, strategy: PROMOTE'));
  expect([await components(1), await components(2)]).toEqual(['32 Spoke, 1 Frame', '32 Spoke']);
  expect(
    (await works.one('mutation { discontinue(record: { id: 1 }, strategy: CASCADE) { deletedIds } }')).deletedIds,
  ).toEqual(['1', '5']);
  await works.one(write('discontinue', 'record: { id: 2 }, strategy: DETACH'));
  expect(await finished()).toBe('Spoke Scooter');
  expect(await works.column('select count(*) from product')).toEqual(['6']);
});
