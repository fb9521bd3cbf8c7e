import type { GraphQLResolveInfo } from 'graphql';
import { GraphQLDateTime, GraphQLJSONObject } from 'graphql-scalars';
import { Ctx, Field, ID, Info, ObjectType, registerEnumType } from 'type-graphql';
import { loadNode } from '../../core/loaders/load-node';
import type { StemmaContext } from '../../core/operation/operation';
import type { JsonObject } from '../../core/schema/input-types';
import { Node } from '../../core/schema/node';

export enum ChangeAction {
  CREATED = 'CREATED',
  UPDATED = 'UPDATED',
  DELETED = 'DELETED',
  LINKED = 'LINKED',
  UNLINKED = 'UNLINKED',
  MOVED = 'MOVED',
}
registerEnumType(ChangeAction, {
  name: 'ChangeAction',
  description: 'What a change did.',
  valuesConfig: {
    CREATED: { description: 'A record was created.' },
    UPDATED: { description: "A record's or a link's own values changed." },
    DELETED: { description: 'A record was deleted.' },
    LINKED: { description: 'A link was added.' },
    UNLINKED: { description: 'A link was removed.' },
    MOVED: { description: 'A link got another parent or another position.' },
  },
});

@ObjectType({
  description: 'One change to a record or a link. A change of a link shows in the history of all its ends.',
  simpleResolvers: true,
})
export class Change {
  /** The subject as `Type:id`. */
  plainId!: string;
  /** That of its commit. */
  position!: string;

  @Field(() => String, {
    nullable: false,
    description: 'Resumes `changes`, `history` or a subscription after this change.',
  })
  cursor!: string;

  @Field(() => GraphQLDateTime, { nullable: false, description: 'When the change was committed.' })
  at!: Date;

  @Field(() => ChangeAction, { nullable: false, description: 'What happened.' })
  action!: ChangeAction;

  @Field(() => ID, {
    nullable: false,
    description: "The record that changed. In one record's history it is always that record.",
  })
  nodeId!: string;

  @Field(() => String, {
    nullable: false,
    description: 'The GraphQL type of `nodeId`, which is known also after a delete.',
  })
  nodeType!: string;

  @Field(() => [ID], {
    nullable: false,
    description: "A link's other ends. After a move, the old parent and then the new one.",
  })
  relatedIds!: string[];

  @Field(() => String, {
    nullable: true,
    description: 'The name of the hierarchy or the links that changed; null for a change of a record.',
  })
  link!: string | null;

  @Field(() => GraphQLJSONObject, {
    nullable: true,
    description: 'The record or link before the change; null if it is new.',
  })
  before!: JsonObject | null;

  @Field(() => GraphQLJSONObject, {
    nullable: true,
    description: 'The record or link after the change; null if it is gone.',
  })
  after!: JsonObject | null;

  @Field(() => String, { nullable: true, description: 'Who made the change, where that is known.' })
  actor!: string | null;

  @Field(() => Node, {
    nullable: true,
    simple: false,
    description: 'The record as it is now; null if it has been deleted.',
  })
  node(@Ctx() { stemma }: StemmaContext, @Info() info: GraphQLResolveInfo): Promise<object | null> {
    return loadNode(stemma, info, this.plainId);
  }
}
