import { ArgsType, Field, Int, ObjectType, registerEnumType } from 'type-graphql';
import { connectionOf, Direction, PageArgs, Ref } from '../../shapes';
import { ParentKind, Person } from '../person/person';

export enum Via {
  FAMILY_TREE = 'FAMILY_TREE',
  ORG_CHART = 'ORG_CHART',
  CONNECTIONS = 'CONNECTIONS',
}
registerEnumType(Via, {
  name: 'Via',
  description: 'A kind of link between people.',
  valuesConfig: {
    FAMILY_TREE: { description: 'Between a parent of any kind and a child.' },
    ORG_CHART: { description: 'Between a manager and a report.' },
    CONNECTIONS: { description: 'A relationship of any type.' },
  },
});

const VIA = 'Only links of these kinds; all by default.';

@ArgsType()
export class RelationsArgs extends PageArgs {
  @Field(() => [Via], { nullable: true, description: VIA })
  via?: Via[] | null;
}

@ObjectType({ description: 'One link of a person, of any kind.' })
export class RelationEdge {
  link!: Record<string, string | null>;

  @Field(() => String, { simple: true, description: 'Marks this entry for `after` and `before`.' })
  cursor!: string;

  @Field(() => Person, { simple: true, description: 'The person at the other end.' })
  node!: Person;

  @Field(() => Via, { simple: true, description: 'The kind of the link.' })
  via!: Via;

  @Field(() => Direction, {
    simple: true,
    description:
      'Which way the link points from here. It points from a parent to a child, and from a manager to a report.',
  })
  direction!: Direction;
}

export const RelationConnection = connectionOf(Person, RelationEdge);

export const DEFAULT_PERSON_PATH_DEPTH = 20;

@ArgsType()
export class PersonPathArgs {
  @Field(() => Ref, { description: 'The person to start from.' })
  from!: Ref;

  @Field(() => Ref, { description: 'The person to reach.' })
  to!: Ref;

  @Field(() => [Via], { nullable: true, description: VIA })
  via?: Via[] | null;

  @Field(() => Int, {
    nullable: true,
    defaultValue: DEFAULT_PERSON_PATH_DEPTH,
    description: 'The most links that the path may have.',
  })
  maxDepth?: number | null;
}

@ObjectType({ description: 'One person on a path, and their link with the one before.' })
export class PathStep {
  @Field(() => Person, { description: 'The person.' })
  person!: Person;

  @Field(() => Via, { nullable: true, description: 'The kind of the link; null on the first step.' })
  via?: Via;

  @Field(() => String, {
    nullable: true,
    description:
      "What this person is to the one before: PARENT, CHILD, MANAGER, REPORT, or a relationship's type as this person sees it, such as FOLLOWED_BY. Null on the first step.",
  })
  label?: string;
}

@ArgsType()
export class KinshipArgs {
  @Field(() => Ref, { description: 'The person whom the name describes.' })
  of!: Ref;

  @Field(() => Ref, { description: 'The person whose relative they are.' })
  to!: Ref;

  @Field(() => [ParentKind], {
    nullable: true,
    defaultValue: [ParentKind.BIRTH],
    description: 'The links to follow, which all count alike; null for every kind.',
  })
  kinds?: ParentKind[] | null;
}

@ObjectType({ description: 'What `of` is to `to`, by the common ancestors that join them in the fewest links.' })
export class Kinship {
  @Field(() => String, {
    description:
      'In lower-case English without gender: self, great-grandchild, half-sibling, great-aunt or great-uncle, second cousin once removed.',
  })
  name!: string;

  @Field(() => Int, { description: 'The links from `of` up to the ancestors.' })
  up!: number;

  @Field(() => Int, { description: 'The links from the ancestors down to `to`.' })
  down!: number;

  @Field(() => [Person], {
    description: 'The common ancestors at these distances. In a direct line, the elder of the two.',
  })
  ancestors!: Person[];
}
