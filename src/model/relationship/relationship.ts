import { GraphQLJSONObject } from 'graphql-scalars';
import { Field, ObjectType } from 'type-graphql';
import { Check, Entity, ManyToOne, Property } from '../../core/internals/mikro-orm-decorators';
import { Node, record, type JsonObject } from '../../shapes';
import { Person } from '../person/person';
import { RecordTable, SerialKey, VERSIONED, VersionedRecord } from '../shared/versioned-record';

export const SYMMETRIC = 'Whether a relationship reads the same from both ends, as a friendship does.';
export const REPEATABLE = 'Whether the same two people may be connected more than once, as with sales.';
export const INVERSE_NAME =
  'The name as the other end sees it. It works wherever the name does, with the ends swapped.';
export const ATTRIBUTES_SCHEMA = "A JSON Schema that each relationship's attributes must meet.";

@Entity({ tableName: 'stemma_relationship_type' })
@Check({
  name: 'stemma_relationship_type_inverse_check',
  expression: 'inverse_name is null or (not is_symmetric and lower(inverse_name) <> lower(name))',
})
@ObjectType({ implements: Node, description: 'A kind of relationship. Types are data: a new one needs no migration.' })
export class RelationshipType {
  @SerialKey()
  id!: string;

  @Property({ type: 'text', check: "name ~ '[^[:space:]]'" })
  @Field(() => String, { description: 'The name, which matches in any letter case.' })
  name!: string;

  @Property({ type: 'text', nullable: true })
  @Field(() => String, { nullable: true, description: INVERSE_NAME })
  inverseName!: string | null;

  @Property({ type: 'text', nullable: true })
  @Field(() => String, { nullable: true, description: 'What the type means.' })
  description!: string | null;

  @Property({ type: 'boolean', fieldName: 'is_symmetric', default: false })
  @Field(() => Boolean, { description: SYMMETRIC })
  symmetric!: boolean;

  @Property({ type: 'boolean', fieldName: 'is_repeatable', default: false })
  @Field(() => Boolean, { description: REPEATABLE })
  repeatable!: boolean;

  @Property({ type: 'json', nullable: true })
  @Field(() => GraphQLJSONObject, { nullable: true, description: ATTRIBUTES_SCHEMA })
  attributesSchema!: JsonObject | null;
}

@RecordTable('stemma_relationship')
@ObjectType({
  implements: Node,
  description: 'A connection between two people. It is stored once, and can be changed from either end.',
})
export class Relationship extends VersionedRecord {
  @ManyToOne(() => RelationshipType)
  @Field(() => RelationshipType, { description: 'Its kind.' })
  type!: RelationshipType;

  @ManyToOne(() => Person, { deleteRule: 'cascade' })
  @Field(() => Person, { description: "The end that the type's name speaks of: the seller, in SOLD_TO." })
  from!: Person;

  @ManyToOne(() => Person, { deleteRule: 'cascade' })
  @Field(() => Person, { description: 'The other end.' })
  to!: Person;

  // The type's flags, which a unique index cannot look up. A foreign key keeps them equal to the type's.
  @Property({ type: 'boolean', fieldName: 'is_symmetric' })
  symmetric!: boolean;

  @Property({ type: 'boolean', fieldName: 'is_repeatable' })
  repeatable!: boolean;
}

export const relationshipTypes = record(RelationshipType, { history: true });

export const relationships = record(Relationship, { ...VERSIONED, fields: { history: 'history' } });
