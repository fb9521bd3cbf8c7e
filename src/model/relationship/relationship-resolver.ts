import type { GraphQLResolveInfo } from 'graphql';
import { Args, Ctx, Info, Mutation, Query, Resolver } from 'type-graphql';
import { connectionOf, sql, StemmaError, type Connection, type StemmaContext } from '../../shapes';
import { people, Person } from '../person/person';
import { Input } from '../shared/input-argument';
import { checkAgainstType } from './check-against-type';
import { connections } from './connections';
import { relationships, type Relationship } from './relationship';
import {
  ConnectInput,
  ConnectionPath,
  ConnectionPathArgs,
  DEFAULT_PATH_DEPTH,
  DisconnectInput,
  DisconnectPayload,
  MutualConnectionsArgs,
  RelationshipPayload,
  UpdateRelationshipInput,
} from './relationship-inputs';
import { findType, readSelection } from './type-names';

const PersonConnection = connectionOf(Person);

@Resolver()
export class RelationshipResolver {
  @Query(() => PersonConnection, {
    description: 'The people who are connected with every one of these, in either direction.',
  })
  mutualConnections(
    @Args(() => MutualConnectionsArgs) args: MutualConnectionsArgs,
    @Ctx() { stemma }: StemmaContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Person>> {
    return connections.mutual(stemma, info, args, () => readSelection(stemma, args));
  }

  @Query(() => ConnectionPath, {
    nullable: true,
    description: 'A shortest chain of relationships between two people; null if there is none within `maxDepth`.',
  })
  async connectionPath(
    @Args(() => ConnectionPathArgs) args: ConnectionPathArgs,
    @Ctx() { stemma }: StemmaContext,
  ): Promise<ConnectionPath | null> {
    const path = await connections.path(stemma, { ...args, maxDepth: args.maxDepth ?? DEFAULT_PATH_DEPTH }, () =>
      readSelection(stemma, args),
    );
    return path && { people: path.records, relationships: path.links };
  }

  @Mutation(() => RelationshipPayload, { description: 'Connects two people.' })
  async connect(
    @Ctx() { stemma }: StemmaContext,
    @Input(ConnectInput) input: ConnectInput,
  ): Promise<RelationshipPayload> {
    const { id, swapped } = await findType(stemma, input.type);
    const attributes = input.attributes ?? {};
    const { symmetric, repeatable } = await checkAgainstType(stemma, id, attributes);
    // MikroORM takes a primary key in place of a related entity.
    const values = { type: id as unknown as Relationship['type'], symmetric, repeatable, attributes };
    const { link, from, to } = await connections.link(stemma, {
      ...(swapped ? { from: input.to, to: input.from } : input),
      values,
    });
    return { relationship: link, from, to };
  }

  @Mutation(() => RelationshipPayload, { description: "Changes a relationship's attributes." })
  async updateRelationship(
    @Ctx() { stemma }: StemmaContext,
    @Input(UpdateRelationshipInput) input: UpdateRelationshipInput,
  ): Promise<RelationshipPayload> {
    const relationship = await relationships.update(
      stemma,
      { id: input.id },
      { attributes: input.attributes },
      input.expectedVersion,
    );
    const [row] = await stemma.query<
      Record<'type_id' | 'from_id' | 'to_id', string> & Pick<Relationship, 'attributes'>
    >(sql`select type_id, from_id, to_id, attributes from stemma_relationship where id = ${relationship.id}`);
    // The entity has a long number as a string, which the schema would refuse.
    await checkAgainstType(stemma, row.type_id, row.attributes);
    const [from, to] = await people.load(stemma, [row.from_id, row.to_id]);
    return { relationship, from, to };
  }

  @Mutation(() => DisconnectPayload, { description: 'Removes relationships.' })
  async disconnect(
    @Ctx() { stemma }: StemmaContext,
    @Input(DisconnectInput) { id, from, to, type }: DisconnectInput,
  ): Promise<DisconnectPayload> {
    if (id != null && !from && !to && type == null) return connections.unlink(stemma, { id });
    if (id != null || !from || !to || type == null)
      throw new StemmaError('BAD_USER_INPUT', 'Give either `id`, or all of `from`, `to` and `type`.');
    const found = await findType(stemma, type);
    return connections.unlink(stemma, {
      ...(found.swapped ? { from: to, to: from } : { from, to }),
      where: sql`link.type_id = ${found.id}`,
    });
  }
}
