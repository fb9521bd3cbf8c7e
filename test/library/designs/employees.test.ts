import { Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Authorized, Field, Float, ID, ObjectType } from 'type-graphql';
import { record, tree } from '../../../src';
import { listed, openDesign, type Design } from '../support/design';

// An HR table. The line manager is named by primary key, and the mentor by the badge number that payroll uses.
const DDL = `
  create schema hr;
  create table hr.departments (department_id smallserial primary key, department_name varchar(30) not null);
  create table hr.employees (
    employee_id serial primary key,
    badge_no varchar(8) unique,
    last_name varchar(25) not null,
    email varchar(60) not null unique,
    hire_date date not null default current_date,
    salary numeric(8, 2) check (salary > 0),
    department_id smallint references hr.departments,
    manager_id integer references hr.employees,
    mentor_badge_no varchar(8) references hr.employees (badge_no) on update cascade,
    row_version integer not null default 1
  );
  insert into hr.departments (department_name) values ('Board'), ('Sales');
  insert into hr.employees (badge_no, last_name, email, manager_id, mentor_badge_no) values
    ('B-40', 'Okafor', 'okafor@example.com', null, null), ('B-30', 'Lindqvist', 'lindqvist@example.com', 1, 'B-40'),
    ('B-20', 'Tanaka', 'tanaka@example.com', 1, 'B-30'), ('B-10', 'Moreau', 'moreau@example.com', 2, 'B-20'),
    (null, 'Silva', 'silva@example.com', 2, 'B-20');`;

@Entity({ schema: 'hr', tableName: 'departments' })
@ObjectType()
class Department {
  @PrimaryKey({ type: 'smallint', fieldName: 'department_id' })
  id!: number;

  @Property({ type: 'string', fieldName: 'department_name' })
  @Field(() => String)
  name!: string;
}

@Entity({ schema: 'hr', tableName: 'employees' })
@ObjectType()
class Employee {
  @PrimaryKey({ type: 'integer', fieldName: 'employee_id' })
  @Field(() => ID)
  id!: number;

  @Property({ type: 'string', nullable: true })
  @Field(() => String, { nullable: true })
  badgeNo?: string;

  @Property({ type: 'string' })
  @Field(() => String, { name: 'surname' })
  lastName!: string;

  @Property({ type: 'string' })
  email!: string;

  @Property({ type: 'date', defaultRaw: 'current_date' })
  @Field(() => String)
  hireDate!: string;

  @Property({ type: 'decimal', nullable: true })
  @Authorized('payroll')
  @Field(() => Float, { nullable: true })
  salary?: string;

  @ManyToOne(() => Department, { fieldName: 'department_id', nullable: true })
  @Field(() => Department, { nullable: true })
  department?: Department;

  @ManyToOne(() => Employee, { fieldName: 'manager_id', nullable: true })
  manager?: Employee;

  @Property({ type: 'string', nullable: true })
  mentorBadgeNo?: string;

  @Property({ type: 'integer', default: 1 })
  rowVersion!: number;
}

const employees = record(Employee, {
  version: 'rowVersion',
  writable: ['badgeNo', 'lastName', 'email', 'hireDate', 'department'],
  queries: { one: 'employee' },
  mutations: { create: 'addEmployee', update: 'updateEmployee', delete: 'removeEmployee' },
});
const reporting = tree(Employee, {
  parent: 'manager',
  fields: { parent: 'manager', children: 'reports' },
  mutations: { create: 'hire' },
});
const mentoring = tree(Employee, {
  parent: 'mentorBadgeNo',
  references: 'badgeNo',
  fields: { parent: 'mentor', children: 'mentees', siblings: 'peers', descendants: 'school', path: 'lineage' },
  queries: { roots: 'unmentored' },
  mutations: { create: 'hireMentee', move: 'setMentor', delete: 'retire' },
});

let hr: Design;
beforeAll(async () => void (hr = await openDesign(DDL, [Department, Employee], [employees, reporting, mentoring])));
afterAll(() => hr.stop());

const mentors = () => hr.column('select mentor_badge_no from hr.employees order by employee_id');

test('a parent column that holds a badge number reads like any other', async () => {
  const fields = 'mentor { id } mentees { nodes { id } } school { nodes { id } } lineage { id }';
  expect(await hr.one(`{ employee(id: 2) { ${fields} } }`)).toEqual({
    mentor: { id: '1' },
    mentees: { nodes: [{ id: '3' }] },
    school: { nodes: [{ id: '3' }, { id: '4' }, { id: '5' }] },
    lineage: [{ id: '1' }, { id: '2' }],
  });
  expect(listed((await hr.one('{ employee(id: 4) { peers { nodes { id } } } }')).peers)).toBe('5');
  expect(listed(await hr.one('{ unmentored { nodes { id } } }'))).toBe('1');
});

test('and takes no loop, however it is written', async () => {
  const move = (id, to) => `mutation { setMentor(record: { id: ${id} }, to: { id: ${to} }) { newParent { id } } }`;
  expect(await hr.failure(move(2, 4))).toMatch(/^CYCLE/);
  expect(await hr.failure(move(4, 5))).toMatch(/^BAD_USER_INPUT: A record without a badgeNo/);
  await expect(hr.sql(`update hr.employees set mentor_badge_no = 'B-10' where employee_id = 1`)).rejects.toThrow(
    'loop',
  );
  await hr.one(move(5, 4));
  await hr.sql(`update hr.employees set badge_no = 'B-21' where badge_no = 'B-20'`);
  expect(await mentors()).toEqual([null, 'B-40', 'B-30', 'B-21', 'B-10']);

  // Without the foreign key, a new badge number alone can close a loop.
  const session = await hr.begin();
  await session.query(`alter table hr.employees drop constraint employees_mentor_badge_no_fkey;
    update hr.employees set mentor_badge_no = 'B-99' where employee_id = 1`);
  await expect(session.query(`update hr.employees set badge_no = 'B-99' where employee_id = 5`)).rejects.toThrow(
    'loop',
  );
  await session.query('rollback');
});

test('the generated inputs are typed from the listed columns', () => {
  const inputOf = (name) =>
    Object.values<any>((hr.schema.getType(name) as any).getFields()).map((f) => `${f.name}: ${f.type}`);
  expect(inputOf('HireValues')).toEqual([
    'badgeNo: String',
    'surname: String!',
    'email: String!',
    'hireDate: String',
    'department: ID',
  ]);
  expect(inputOf('UpdateEmployeeValues')).toContain('surname: String');
});

test('create and update', async () => {
  const values = (name, more = '') => `values: { surname: "${name}", email: "${name}@example.com" ${more} }`;
  const { record: hired } = await hr.one(`mutation { hire(parent: { id: 3 }, ${values('Novak', 'department: 2')}) {
    record { id hireDate manager { id } department { name } } } }`);
  expect(hired).toEqual({
    id: '6',
    hireDate: expect.stringMatching(/^\d{4}-/),
    manager: { id: '3' },
    department: { name: 'Sales' },
  });
  await hr.one(`mutation { hireMentee(parent: { id: 3 }, ${values('Haddad')}) { record { id } } }`);
  await hr.one(`mutation { addEmployee(${values('Berg')}) { record { id } } }`);
  expect((await mentors()).slice(5)).toEqual([null, 'B-21', null]);
  expect(await hr.failure(`mutation { hire(${values('Novak')}) { record { id } } }`)).toMatch(/^DUPLICATE_KEY/);
  expect(await hr.failure(`mutation { hire(${values('Kim', 'department: 9')}) { record { id } } }`)).toMatch(
    /^NOT_FOUND/,
  );

  const update = (args) =>
    `mutation { updateEmployee(record: { id: 6 }, ${args}) { record { surname department { name } } } }`;
  expect((await hr.one(update('values: { department: 1 }, expectedVersion: 1'))).record).toEqual({
    surname: 'Novak',
    department: { name: 'Board' },
  });
  expect(await hr.failure(update('values: { surname: "N" }, expectedVersion: 1'))).toMatch(/^VERSION_CONFLICT/);
  expect(await hr.failure(update('values: { surname: null }'))).toBe('BAD_USER_INPUT: The lastName cannot be null.');
  expect((await hr.one(update('values: { department: null }'))).record.department).toBeNull();
});

test('a delete deals with both hierarchies', async () => {
  expect(await hr.failure('mutation { retire(record: { id: 3 }) { deletedIds } }')).toMatch(/^HAS_CHILDREN/);
  await hr.one('mutation { retire(record: { id: 3 }, strategy: PROMOTE) { deletedIds } }');
  await hr.one('mutation { removeEmployee(record: { id: 4 }) { deletedIds } }');
  expect(await mentors()).toEqual([null, 'B-40', null, null, 'B-30', null]);
  expect(await hr.column('select manager_id from hr.employees where employee_id = 6')).toEqual([null]);
  expect(await hr.stemma.check()).toEqual([]);
});
