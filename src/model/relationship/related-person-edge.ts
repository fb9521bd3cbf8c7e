import type { GraphQLResolveInfo } from 'graphql';
import { Ctx, Field, FieldResolver, Info, ObjectType, Resolver, Root } from 'type-graphql';
import { Direction, type StemmaContext } from '../../shapes';
import { Person } from '../person/person';
import { Relationship, relationships } from './relationship';
import { typeLabel } from './type-names';

@ObjectType({ description: 'One relationship, as one of its ends sees it.' })
export class RelatedPersonEdge {
  linkId!: string;
  link!: { type: string };

  @Field(() => String, { simple: true, description: 'Marks this entry for `after` and `before`.' })
  cursor!: string;

  @Field(() => Person, { simple: true, description: 'The person at the other end.' })
  node!: Person;

  @Field(() => Direction, {
    simple: true,
    description: 'Which way the relationship points from here; BOTH if its type is symmetric.',
  })
  direction!: Direction;
}

@Resolver(() => RelatedPersonEdge)
export class RelatedPersonEdgeResolver {
  @FieldResolver(() => String, {
    description: 'The type as this end sees it: SOLD_TO for the seller, BOUGHT_FROM for the buyer.',
  })
  label(@Root() edge: RelatedPersonEdge, @Ctx() { stemma }: StemmaContext): Promise<string> {
    return typeLabel(stemma, edge.link.type, edge.direction === Direction.INCOMING);
  }

  @FieldResolver(() => Relationship, { description: 'The relationship itself, with its attributes.' })
  relationship(
    @Root() edge: RelatedPersonEdge,
    @Ctx() { stemma }: StemmaContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Relationship | null> {
    return relationships.byPrimaryKey(stemma, info, edge.linkId);
  }
}
