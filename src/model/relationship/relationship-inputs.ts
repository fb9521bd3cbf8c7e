import { GraphQLJSONObject } from 'graphql-scalars';
import { ArgsType, Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import { Direction, listArgsOf, Ref, type JsonObject } from '../../shapes';
import { Person } from '../person/person';
import { Deleted, EXPECTED_VERSION, MERGE_PATCH } from '../shared/record-inputs';
import { Relationship } from './relationship';

const TYPES = 'Only relationships of these types, each by its name or inverse name; all by default.';
const DIRECTION = 'Only relationships that point this way. A symmetric one matches every direction.';
const TYPE = "The type's name, or its inverse name to swap the ends.";

@ArgsType()
export class ConnectionsArgs {
  @Field(() => [String], { nullable: true, description: TYPES })
  types?: string[] | null;

  @Field(() => Direction, { nullable: true, defaultValue: Direction.BOTH, description: DIRECTION })
  direction?: Direction | null;

  @Field(() => GraphQLJSONObject, {
    nullable: true,
    description: "JSON that the relationship's attributes must contain.",
  })
  attributes?: JsonObject | null;
}

@ArgsType()
export class MutualConnectionsArgs extends listArgsOf(Person) {
  @Field(() => [Ref], { description: 'The people to compare.' })
  of!: Ref[];

  @Field(() => [String], { nullable: true, description: TYPES })
  types?: string[] | null;
}

export const DEFAULT_PATH_DEPTH = 6;

@ArgsType()
export class ConnectionPathArgs {
  @Field(() => Ref, { description: 'The person to start from.' })
  from!: Ref;

  @Field(() => Ref, { description: 'The person to reach.' })
  to!: Ref;

  @Field(() => [String], { nullable: true, description: TYPES })
  types?: string[] | null;

  @Field(() => Direction, { nullable: true, defaultValue: Direction.BOTH, description: DIRECTION })
  direction?: Direction | null;

  @Field(() => Int, {
    nullable: true,
    defaultValue: DEFAULT_PATH_DEPTH,
    description: 'The most relationships that the path may have.',
  })
  maxDepth?: number | null;
}

@ObjectType({ description: 'A chain of relationships from one person to another.' })
export class ConnectionPath {
  @Field(() => [Person], { description: 'The people along the way, both ends included.' })
  people!: Person[];

  @Field(() => [Relationship], { description: 'The relationship between each person and the next.' })
  relationships!: Relationship[];
}

@InputType({ description: 'A new relationship.' })
export class ConnectInput {
  @Field(() => Ref, { description: 'The person that the type speaks of: the seller, in SOLD_TO.' })
  from!: Ref;

  @Field(() => Ref, { description: 'The other person.' })
  to!: Ref;

  @Field(() => String, { description: TYPE })
  type!: string;

  @Field(() => GraphQLJSONObject, {
    nullable: true,
    description: "Your own data about the relationship. It must meet the type's schema.",
  })
  attributes?: JsonObject | null;
}

@InputType({ description: "Changes to a relationship's attributes." })
export class UpdateRelationshipInput {
  @Field(() => ID, { description: "The relationship's id." })
  id!: string;

  @Field(() => GraphQLJSONObject, { description: MERGE_PATCH })
  attributes!: JsonObject;

  @Field(() => Int, { nullable: true, description: EXPECTED_VERSION })
  expectedVersion?: number | null;
}

@InputType({ description: 'One relationship by its `id`, or all of one type between two people.' })
export class DisconnectInput {
  @Field(() => ID, { nullable: true, description: "The relationship's id." })
  id?: string | null;

  @Field(() => Ref, { nullable: true, description: 'One end. For a symmetric type, either.' })
  from?: Ref | null;

  @Field(() => Ref, { nullable: true, description: 'The other end.' })
  to?: Ref | null;

  @Field(() => String, { nullable: true, description: TYPE })
  type?: string | null;
}

@ObjectType({ description: 'A relationship and both its ends.' })
export class RelationshipPayload {
  @Field(() => Relationship, { description: 'The relationship as it is now.' })
  relationship!: Relationship;

  @Field(() => Person, { description: "The relationship's `from`." })
  from!: Person;

  @Field(() => Person, { description: "The relationship's `to`." })
  to!: Person;
}

@ObjectType({ description: 'The relationships that were removed, and their ends.' })
export class DisconnectPayload extends Deleted {
  @Field(() => Person, { description: 'The `from` end.' })
  from!: Person;

  @Field(() => Person, { description: 'The `to` end.' })
  to!: Person;
}
