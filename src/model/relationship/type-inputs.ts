import { GraphQLJSONObject } from 'graphql-scalars';
import { Field, ID, InputType, ObjectType } from 'type-graphql';
import type { JsonObject } from '../../shapes';
import { Deleted } from '../shared/record-inputs';
import { ATTRIBUTES_SCHEMA, INVERSE_NAME, RelationshipType, REPEATABLE, SYMMETRIC } from './relationship';

@InputType({ description: 'What any relationship type may be given.' })
abstract class TypeDetails {
  @Field(() => String, { nullable: true, description: `${INVERSE_NAME} A symmetric type has none.` })
  inverseName?: string | null;

  @Field(() => String, { nullable: true, description: 'What the type means.' })
  description?: string | null;

  @Field(() => GraphQLJSONObject, { nullable: true, description: ATTRIBUTES_SCHEMA })
  attributesSchema?: JsonObject | null;
}

@InputType({ description: 'A new relationship type.' })
export class CreateRelationshipTypeInput extends TypeDetails {
  @Field(() => String, { description: 'Its name, unique among all names and inverse names in any letter case.' })
  name!: string;

  @Field(() => Boolean, { nullable: true, defaultValue: false, description: SYMMETRIC })
  symmetric?: boolean | null;

  @Field(() => Boolean, { nullable: true, defaultValue: false, description: REPEATABLE })
  repeatable?: boolean | null;
}

const BY_ID = "The type's id.";
const BY_NAME = "The type's name, instead of its id.";

@InputType({ description: 'Changes to a relationship type. A field that is left out stays, and null clears it.' })
export class UpdateRelationshipTypeInput extends TypeDetails {
  @Field(() => ID, { nullable: true, description: BY_ID })
  id?: string | null;

  @Field(() => String, { nullable: true, description: BY_NAME })
  type?: string | null;

  @Field(() => String, { nullable: true, description: 'The new name.' })
  name?: string | null;

  @Field(() => Boolean, { nullable: true, description: SYMMETRIC })
  symmetric?: boolean | null;

  @Field(() => Boolean, { nullable: true, description: REPEATABLE })
  repeatable?: boolean | null;
}

@InputType({ description: 'A relationship type to delete.' })
export class DeleteRelationshipTypeInput {
  @Field(() => ID, { nullable: true, description: BY_ID })
  id?: string | null;

  @Field(() => String, { nullable: true, description: BY_NAME })
  type?: string | null;
}

@ObjectType({ description: 'The result of a write to a relationship type.' })
export class RelationshipTypePayload {
  @Field(() => RelationshipType, { description: 'The type as it is now.' })
  relationshipType!: RelationshipType;
}

@ObjectType({ description: 'What a delete removed.' })
export class DeleteRelationshipTypePayload extends Deleted {}
