import type { GraphQLResolveInfo } from 'graphql';
import { Args, Ctx, FieldResolver, Info, Query, Resolver, Root } from 'type-graphql';
import { Direction, Needs, network, type Connection, type Operation, type StemmaContext } from '../../shapes';
import { family, Person, reporting } from '../person/person';
import { connections } from './connections';
import {
  DEFAULT_PERSON_PATH_DEPTH,
  Kinship,
  KinshipArgs,
  PathStep,
  PersonPathArgs,
  RelationConnection,
  RelationEdge,
  RelationsArgs,
  Via,
} from './relation-types';
import { typeLabel } from './type-names';

const everyLink = network(Person, {
  [Via.FAMILY_TREE]: family,
  [Via.ORG_CHART]: reporting,
  [Via.CONNECTIONS]: connections,
});

type PersonLink = Pick<RelationEdge, 'via' | 'direction' | 'link'>;

/** What the far end of a link in a hierarchy is to the near end. */
function roleOf({ via, direction }: PersonLink): string {
  const [above, below] = via === Via.FAMILY_TREE ? ['PARENT', 'CHILD'] : ['MANAGER', 'REPORT'];
  return direction === Direction.INCOMING ? above : below;
}

/** A step speaks of the person that it reaches, who sees a relationship from the other end. */
function stepLabel(operation: Operation, hop: PersonLink): string | Promise<string> {
  if (hop.via !== Via.CONNECTIONS) return roleOf(hop);
  return typeLabel(operation, hop.link.type!, hop.direction === Direction.OUTGOING);
}

@Resolver(() => Person)
export class RelationResolver {
  @Needs()
  @FieldResolver(() => RelationConnection, {
    description:
      'One entry for each link of any kind: parents, children, the manager, reports, and then relationships from and to this person.',
  })
  relations(
    @Root() person: Person,
    @Args(() => RelationsArgs) args: RelationsArgs,
    @Ctx() { stemma }: StemmaContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Person>> {
    return everyLink.relations(stemma, info, person, args);
  }

  @Query(() => [PathStep], {
    nullable: true,
    description:
      'A shortest path between two people over links of any kind, both ends included; null if there is none within `maxDepth`.',
  })
  async personPath(
    @Args(() => PersonPathArgs) args: PersonPathArgs,
    @Ctx() { stemma }: StemmaContext,
  ): Promise<PathStep[] | null> {
    const path = await everyLink.path(stemma, { ...args, maxDepth: args.maxDepth ?? DEFAULT_PERSON_PATH_DEPTH });
    if (!path) return null;
    const [first, ...others] = path.records;
    const steps = path.hops.map(async (hop, index) => ({
      person: others[index],
      via: hop.via,
      label: await stepLabel(stemma, hop),
    }));
    return [{ person: first }, ...(await Promise.all(steps))];
  }

  @Query(() => Kinship, {
    nullable: true,
    description: 'What one person is to another in the family tree; null if they have no ancestor in common.',
  })
  kinship(
    @Args(() => KinshipArgs) { of, to, kinds }: KinshipArgs,
    @Ctx() { stemma }: StemmaContext,
  ): Promise<Kinship | null> {
    return family.kinship(stemma, { of, to, follow: { kind: kinds } });
  }
}

@Resolver(() => RelationEdge)
export class RelationEdgeResolver {
  @FieldResolver(() => String, {
    description:
      'PARENT, CHILD, MANAGER or REPORT for what the other person is, or the label that `connections` gives.',
  })
  label(@Root() edge: RelationEdge, @Ctx() { stemma }: StemmaContext): string | Promise<string> {
    if (edge.via !== Via.CONNECTIONS) return roleOf(edge);
    return typeLabel(stemma, edge.link.type!, edge.direction === Direction.INCOMING);
  }
}
