import { GraphQLJSONObject } from 'graphql-scalars';
import { Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { JsonObject } from '../../shapes';

export const MERGE_PATCH = 'A JSON merge patch: keys left out stay, and a key set to null is removed.';
export const EXPECTED_VERSION = 'Fails with VERSION_CONFLICT unless the record is at this version.';

@InputType({ description: 'What any new record may be given.' })
export abstract class NewRecord {
  @Field(() => String, { nullable: true, description: 'Your own reference, unique among the records of this type.' })
  key?: string | null;

  @Field(() => GraphQLJSONObject, { nullable: true, description: 'Your own data about the record.' })
  attributes?: JsonObject | null;
}

@InputType({ description: 'What can be changed on any record.' })
export abstract class RecordChanges {
  @Field(() => String, { nullable: true, description: 'The new key; null removes it.' })
  key?: string | null;

  @Field(() => String, { nullable: true, description: 'The new name.' })
  name?: string | null;

  @Field(() => GraphQLJSONObject, { nullable: true, description: `${MERGE_PATCH} Null removes all.` })
  attributes?: JsonObject | null;

  @Field(() => Int, { nullable: true, description: EXPECTED_VERSION })
  expectedVersion?: number | null;
}

@ObjectType({ description: 'What any delete reports.' })
export abstract class Deleted {
  @Field(() => [ID], { description: 'The ids of the deleted records.' })
  deletedIds!: string[];
}
