import 'reflect-metadata';
import { GraphQLJSONObject } from 'graphql-scalars';
import { Field, ID, InputType, Int, registerEnumType } from 'type-graphql';

/**
 * A value of the scalar `JSONObject`.
 *
 * @example
 * ```ts
 * import type { JsonObject } from 'stemma-graphql';
 *
 * // As a merge patch, this sets one attribute and removes another.
 * const profile: JsonObject = { floor: 3, desk: null };
 * await employees.update(stemma, { id: '7' }, { profile });
 * ```
 */
export type JsonObject = Record<string, unknown>;

/**
 * Names one record, by its id or by its key.
 *
 * @example
 * ```ts
 * import type { Ref } from 'stemma-graphql';
 *
 * const record: Ref = { id: '7' };
 * const to: Ref = { key: 'ann@example.com' };
 * await reporting.move(stemma, { record, to });
 * ```
 */
@InputType({ description: 'Names one record, by exactly one of its id and its key.' })
export class Ref {
  @Field(() => ID, { nullable: true, description: "The record's id." })
  id?: string | null;

  @Field(() => String, { nullable: true, description: "The record's key: your own unique reference." })
  key?: string | null;
}

/**
 * A place among siblings: before one, after one, or at an index.
 *
 * @example
 * ```ts
 * import type { Position } from 'stemma-graphql';
 *
 * const position: Position = { after: { id: '3' } };
 * await reporting.move(stemma, { record: { id: '7' }, position });
 * ```
 */
@InputType({ description: 'A place among siblings. Give one field at most; with none, the place is last.' })
export class Position {
  @Field(() => Ref, { nullable: true, description: 'Right before this sibling.' })
  before?: Ref | null;

  @Field(() => Ref, { nullable: true, description: 'Right after this sibling.' })
  after?: Ref | null;

  @Field(() => Int, { nullable: true, description: 'At this index, counted from 0. An index past the end means last.' })
  index?: number | null;
}

@InputType({ description: 'Keeps the records that match every field given.' })
export class Filter {
  @Field(() => String, {
    nullable: true,
    description: 'A part of the name, in any letter case. No character is special.',
  })
  name?: string | null;

  @Field(() => GraphQLJSONObject, { nullable: true, description: "JSON that the record's attributes must contain." })
  attributes?: JsonObject | null;
}

export enum Order {
  DEFAULT = 'DEFAULT',
  NAME_ASC = 'NAME_ASC',
  NAME_DESC = 'NAME_DESC',
}
registerEnumType(Order, {
  name: 'Order',
  description: 'The order of a list.',
  valuesConfig: {
    DEFAULT: { description: 'Sibling order for children and roots, nearest first for walks, oldest first elsewhere.' },
    NAME_ASC: { description: 'By name from A to Z, ignoring letter case.' },
    NAME_DESC: { description: 'By name from Z to A, ignoring letter case.' },
  },
});

/**
 * What becomes of a deleted record's children.
 *
 * @example
 * ```ts
 * import { DeleteStrategy } from 'stemma-graphql';
 *
 * // The employee's reports go to the employee's manager.
 * await reporting.delete(stemma, { record: { id: '7' }, strategy: DeleteStrategy.PROMOTE });
 * ```
 */
export enum DeleteStrategy {
  RESTRICT = 'RESTRICT',
  PROMOTE = 'PROMOTE',
  DETACH = 'DETACH',
  CASCADE = 'CASCADE',
}
registerEnumType(DeleteStrategy, {
  name: 'DeleteStrategy',
  description: 'What becomes of the children of a deleted record.',
  valuesConfig: {
    RESTRICT: { description: 'Refuse with HAS_CHILDREN while there are any.' },
    PROMOTE: { description: "Hand them to the deleted record's parents, in its place." },
    DETACH: { description: 'Only unlink them. Those with no other parent become roots.' },
    CASCADE: { description: 'Delete every descendant that has no parent left outside the deleted set.' },
  },
});

/**
 * Which links of a record to follow: those from it, those to it, or both.
 *
 * @example
 * ```ts
 * import { Direction, type LinkSelection } from 'stemma-graphql';
 *
 * const follow = (direction: Direction): LinkSelection => ({
 *   outgoing: direction !== Direction.INCOMING,
 *   incoming: direction !== Direction.OUTGOING,
 * });
 * ```
 */
export enum Direction {
  OUTGOING = 'OUTGOING',
  INCOMING = 'INCOMING',
  BOTH = 'BOTH',
}
registerEnumType(Direction, {
  name: 'Direction',
  description: 'Which way a link points, seen from one of its ends.',
  valuesConfig: {
    OUTGOING: { description: 'From this end to the other.' },
    INCOMING: { description: 'From the other end to this one.' },
    BOTH: { description: 'As an argument, either way. On an edge, a symmetric link.' },
  },
});
