import { Collection } from '@mikro-orm/postgresql';
import { Field, ObjectType, registerEnumType } from 'type-graphql';
import { Entity, Enum, ManyToMany, ManyToOne, OneToMany, Property } from '../../core/internals/mikro-orm-decorators';
import { inPivotOrder } from '../../database/internals/pivot-order';
import { graph, Node, record, tree } from '../../shapes';
import { NAME_CHECKS, NAMED, NamedRecord, questionsAbout } from '../shared/named-record';
import { RecordTable, SerialKey } from '../shared/versioned-record';
import { siblingKind, SiblingKind } from './sibling-kind';

export enum ParentKind {
  BIRTH = 'BIRTH',
  ADOPTIVE = 'ADOPTIVE',
  STEP = 'STEP',
  FOSTER = 'FOSTER',
  OTHER = 'OTHER',
}
registerEnumType(ParentKind, {
  name: 'ParentKind',
  description: 'How someone is a parent.',
  valuesConfig: {
    BIRTH: { description: 'By birth. A person has two at most.' },
    ADOPTIVE: { description: 'By adoption.' },
    STEP: { description: "As a parent's partner." },
    FOSTER: { description: 'By foster care.' },
    OTHER: { description: 'In any other way.' },
  },
});

/**
 * The built-in person, to query or to point at from an entity of your own.
 *
 * @example
 * ```ts
 * import { Person } from 'stemma-graphql';
 *
 * const family = await stemma.em.find(Person, { lastName: 'Lee' });
 * ```
 */
@RecordTable('stemma_person', NAME_CHECKS)
@ObjectType({
  implements: Node,
  description: 'Someone with a place in a family, in a reporting tree, and among connections.',
})
export class Person extends NamedRecord {
  @Property({ type: 'text', nullable: true })
  @Field(() => String, {
    nullable: true,
    description: 'The given name. `name` is made from this and `lastName`, unless it was given outright.',
  })
  firstName!: string | null;

  @Property({ type: 'text', nullable: true })
  @Field(() => String, { nullable: true, description: 'The family name.' })
  lastName!: string | null;

  @ManyToOne(() => Person, { nullable: true, deleteRule: 'set null' })
  manager!: Person | null;

  @OneToMany({ entity: () => Person, mappedBy: 'manager', orderBy: { id: 'asc' } })
  reports = new Collection<Person>(this);

  @ManyToMany({
    entity: () => Person,
    pivotEntity: () => ParentLink,
    inversedBy: 'parents',
    ...inPivotOrder('position'),
  })
  children = new Collection<Person>(this);

  @ManyToMany({ entity: () => Person, mappedBy: 'children' })
  parents = new Collection<Person>(this);
}

@Entity({ tableName: 'stemma_parent_link' })
export class ParentLink {
  @SerialKey()
  id!: string;

  @ManyToOne(() => Person, { deleteRule: 'cascade' })
  parent!: Person;

  @ManyToOne(() => Person, { deleteRule: 'cascade' })
  child!: Person;

  @Enum({ items: () => ParentKind, type: 'string', columnType: 'text', default: ParentKind.BIRTH })
  @Field(() => ParentKind, {
    description: 'On the edges of `parents` and `children`, the kind of the link. Null elsewhere.',
  })
  kind!: ParentKind;

  /** The child's place among this parent's children. */
  @Property({ type: 'string', columnType: 'numeric' })
  position!: string;
}

export const people = record(Person, {
  ...NAMED,
  ...questionsAbout('firstName', 'lastName'),
  queries: { one: 'person', all: 'people' },
});

export const family = graph(Person, {
  name: 'family',
  link: ParentLink,
  parent: 'parent',
  child: 'child',
  position: 'position',
  edge: ['kind'],
  follow: { kinds: 'kind' },
  siblingEdge: {
    name: 'siblingKind',
    type: () => SiblingKind,
    description: 'On the edges of `siblings`, how the two are siblings. Null elsewhere.',
    value: siblingKind,
  },
  maxParents: { count: 2, where: { kind: ParentKind.BIRTH } },
  history: true,
  fields: {
    parents: { name: 'parents', description: 'Parents of every kind, in the order in which they were linked.' },
    children: {
      name: 'children',
      description: 'Children of every kind, in their order. A new one goes last, and `moveChild` places it.',
    },
    siblings: {
      name: 'siblings',
      description:
        "Everyone who shares a parent with this person: each parent's other children in turn, in their order.",
    },
    ancestors: 'ancestors',
    descendants: 'descendants',
    outline: {
      name: 'descendantOutline',
      description: 'This person and all their descendants, each followed by their own children.',
    },
    isAncestorOf: 'isAncestorOf',
  },
  queries: { commonAncestors: 'commonPersonAncestors' },
});

export const reporting = tree(Person, {
  name: 'reporting',
  parent: 'manager',
  history: true,
  fields: {
    parent: { name: 'manager', description: 'Who this person reports to, if anyone.' },
    children: { name: 'reports', description: 'Who reports directly to this person.' },
    ancestors: { name: 'allManagers', description: "The manager, the manager's manager, and so on to the top." },
    descendants: {
      name: 'allReports',
      description:
        'Everyone below this person in the reporting tree, nearest first. To read all of a large tree, use `reportOutline`.',
    },
    outline: {
      name: 'reportOutline',
      description: 'This person and everyone below them, each followed by their own reports.',
    },
  },
  queries: {
    outline: {
      name: 'orgOutline',
      description: 'The whole reporting tree: everyone without a manager, each followed by all who are below them.',
    },
  },
});
