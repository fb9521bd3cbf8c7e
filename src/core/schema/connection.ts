import { ArgsType, Field, Int, ObjectType } from 'type-graphql';
import { DeclarationError } from '../errors/declaration-error';
import { describeType } from '../internals/type-graphql-metadata';
import type { Class } from '../metadata/class';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../operation/limits';
import { addFields, defineObjectType, type FieldSpec } from './define-field';
import { Filter, Order } from './input-types';

@ObjectType({ description: 'Where a page stands in its list.', simpleResolvers: true })
export class PageInfo {
  @Field(() => Boolean, { nullable: false, description: 'Whether the list goes on after this page.' })
  hasNextPage!: boolean;

  @Field(() => Boolean, { nullable: false, description: 'Whether the list has entries before this page.' })
  hasPreviousPage!: boolean;

  @Field(() => String, { nullable: true, description: 'The cursor of the first entry; null on an empty page.' })
  startCursor!: string | null;

  @Field(() => String, { nullable: true, description: 'The cursor of the last entry; null on an empty page.' })
  endCursor!: string | null;
}

const sizes = `${DEFAULT_PAGE_SIZE} by default, ${MAX_PAGE_SIZE} at most`;

export const PAGE_ARGS: Record<string, FieldSpec> = {
  first: { type: () => Int, nullable: true, description: `How many entries to take from the start: ${sizes}.` },
  after: { type: () => String, nullable: true, description: 'Only entries after this cursor.' },
  last: { type: () => Int, nullable: true, description: 'How many entries to take from the end, instead of `first`.' },
  before: { type: () => String, nullable: true, description: 'Only entries before this cursor.' },
};

export const SEARCH_ARGS: Record<string, FieldSpec> = {
  filter: { type: () => Filter, nullable: true, description: 'Only the records that match.' },
  orderBy: { type: () => Order, nullable: true, description: 'The order of the list.' },
};

/**
 * The arguments of every paged field.
 *
 * @example
 * ```ts
 * import type { PageArgs } from 'stemma-graphql';
 *
 * // In a resolver, `@Args(() => PageArgs)` gives the client's.
 * const mentorsOf = (employee: Employee, page: PageArgs = { first: 10 }) =>
 *   mentorships.sources(stemma, info, employee, page);
 * ```
 */
@ArgsType()
export class PageArgs {
  first?: number | null;
  after?: string | null;
  last?: number | null;
  before?: string | null;
}
addFields(PageArgs, PAGE_ARGS);

/**
 * The arguments of a paged field that can be filtered and ordered.
 *
 * @example
 * ```ts
 * import type { SearchArgs } from 'stemma-graphql';
 *
 * // In a resolver, `@Args(() => SearchArgs)` gives the client's.
 * const search: SearchArgs = { first: 10, filter: { name: 'ann' } };
 * const mentorsOf = (employee: Employee) => mentorships.sources(stemma, info, employee, search);
 * ```
 */
@ArgsType()
export class SearchArgs extends PageArgs {
  filter?: Filter | null;
  orderBy?: Order | null;
}
addFields(SearchArgs, SEARCH_ARGS);

export interface Edge<T> {
  cursor: string;
  node: T;
}

/**
 * The value of a paged field. Parts that the query does not select are left empty.
 *
 * @example
 * ```ts
 * import type { Connection } from 'stemma-graphql';
 *
 * const mentorsOf = (employee: Employee): Promise<Connection<Employee>> =>
 *   mentorships.sources(stemma, info, employee, { first: 10 });
 * ```
 */
export interface Connection<T> {
  nodes: T[];
  edges: Edge<T>[];
  pageInfo: PageInfo;
  totalCount: number;
}

export const CURSOR_FIELD: FieldSpec = {
  type: () => String,
  description: 'Marks this entry for `after` and `before`.',
};

const connections = new Map<Class, Class>();
const edges = new Map<Class, Class>();

export function typeName(node: Class): string {
  const { name } = describeType(node);
  if (!name) throw new DeclarationError(`${node.name} is no GraphQL type. Add @ObjectType() to it.`);
  return name;
}

/** The type `<Node>Edge`. Declarations add their own fields to it. */
export function edgeOf(node: Class): Class {
  if (!edges.has(node)) {
    const name = typeName(node);
    const fields = { cursor: CURSOR_FIELD, node: { type: () => node, description: 'The entry itself.' } };
    edges.set(node, defineObjectType(`${name}Edge`, `One entry of a ${name}Connection.`, fields));
  }
  return edges.get(node)!;
}

/**
 * The type `<Node>Connection`; or, for an edge type of your own named `<Name>Edge`, the type `<Name>Connection`.
 *
 * @example
 * ```ts
 * import { connectionOf, PageArgs, type StemmaContext } from 'stemma-graphql';
 * import type { GraphQLResolveInfo } from 'graphql';
 * import { Args, Ctx, FieldResolver, Info, Resolver, Root } from 'type-graphql';
 *
 * const EmployeeConnection = connectionOf(Employee);
 *
 * @Resolver(() => Employee)
 * class MentorResolver {
 *   @FieldResolver(() => EmployeeConnection)
 *   mentors(
 *     @Root() employee: Employee,
 *     @Args(() => PageArgs) page: PageArgs,
 *     @Ctx() { stemma }: StemmaContext,
 *     @Info() info: GraphQLResolveInfo,
 *   ) {
 *     return mentorships.sources(stemma, info, employee, page);
 *   }
 * }
 * ```
 */
export function connectionOf(node: Class, edge: Class = edgeOf(node)): Class {
  if (!connections.has(edge)) {
    const name = typeName(edge).replace(/Edge$/, '');
    const connection = defineObjectType(`${name}Connection`, `One page of a list of ${typeName(node)} entries.`, {
      nodes: { type: () => [node], description: 'The entries of this page.' },
      edges: { type: () => [edge], description: 'The entries of this page, each with its cursor.' },
      pageInfo: { type: () => PageInfo, description: 'Where this page stands in the list.' },
      totalCount: { type: () => Int, description: 'The length of the whole list. Counted only when selected.' },
    });
    connections.set(edge, connection);
  }
  return connections.get(edge)!;
}

/** Defines the type now: TypeGraphQL calls type functions only after it has collected all types. */
export function connectionType(node: Class): () => Class {
  const connection = connectionOf(node);
  return () => connection;
}
