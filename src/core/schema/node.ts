import 'reflect-metadata';
import { Field, ID, InterfaceType } from 'type-graphql';

export const NODE_ID_DESCRIPTION = 'An opaque id, unique across all types.';

/**
 * An entity that implements this interface gets an opaque, global `id` field in place of its primary key.
 *
 * @example
 * ```ts
 * import { Entity, PrimaryKey } from '@mikro-orm/postgresql';
 * import { Node } from 'stemma-graphql';
 * import { ObjectType } from 'type-graphql';
 *
 * @Entity()
 * @ObjectType({ implements: Node })
 * class Team {
 *   @PrimaryKey({ type: 'integer' })
 *   id!: number;
 * }
 * ```
 */
@InterfaceType({
  description: 'A record that `node` can fetch by its id.',
  autoRegisterImplementations: false,
  resolveType: (record: object) => record.constructor as never,
})
export abstract class Node {
  @Field(() => ID, { description: NODE_ID_DESCRIPTION, nullable: false })
  id!: string | number | bigint;
}
