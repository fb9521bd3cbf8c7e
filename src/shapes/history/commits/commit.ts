import { GraphQLDateTime } from 'graphql-scalars';
import { Field, ID, ObjectType } from 'type-graphql';

@ObjectType({
  description: 'A transaction that changed something, whether by a mutation, an import or plain SQL.',
  simpleResolvers: true,
})
export class Commit {
  /** Its primary key. */
  number!: string;

  @Field(() => ID, { nullable: false, description: 'Names it in `@asOf` and in a revert.' })
  id!: string;

  @Field(() => GraphQLDateTime, { nullable: false, description: 'When it was committed.' })
  at!: Date;

  @Field(() => String, { nullable: true, description: 'Who made it, where that is known.' })
  actor!: string | null;
}
