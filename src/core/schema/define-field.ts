import type { GraphQLResolveInfo } from 'graphql';
import * as tg from 'type-graphql';
import { checkFieldNumbers } from '../json/check-numbers';
import { StemmaError } from '../errors/stemma-error';
import type { Relation } from '../lists/list';
import type { Class } from '../metadata/class';
import { ROLES_PROBE, type FieldNotes } from '../metadata/field-notes';
import { findAsOf, timelineOf } from '../operation/as-of';
import { operationOf, type Operation, type StemmaContext } from '../operation/operation';

// What TypeGraphQL's decorators do, for fields whose names come from a declaration.

export type TypeThunk = Parameters<typeof tg.Mutation>[0];

/** A field or an argument, apart from its name. */
export interface FieldSpec {
  type: TypeThunk;
  description: string;
  nullable?: boolean;
  defaultValue?: unknown;
  deprecationReason?: string;
}

export interface FieldDefinition<Args> extends FieldSpec {
  on: Class | 'Query' | 'Mutation' | 'Subscription';
  name: string;
  /** The field's name in the schema, where it differs from its property's. */
  schemaName?: string;
  args?: Record<string, FieldSpec>;
  /** An `@ArgsType` with further arguments. */
  argsClass?: Class;
  /** As in `@Authorized(roles)`. */
  roles?: unknown[];
  /** The properties of the parent record that `resolve` reads, beside its primary key. */
  needs?: string[];
  /** Set where `resolve` is `loadRelation` of this. */
  relation?: Relation;
  /** A function of the application's that `resolve` calls. */
  calls?: object;
  /** As in `@SingleWrite()`. */
  singleWrite?: boolean;
  /** Runs before `resolve` or `subscribe`, and throws if the caller may not give these arguments. */
  authorize?(args: Args, context: StemmaContext, info: GraphQLResolveInfo): Promise<void>;
  resolve(root: object, args: Args, operation: Operation, info: GraphQLResolveInfo, context: StemmaContext): unknown;
  subscribe?(args: Args, operation: Operation): Promise<AsyncIterable<unknown>>;
}

/**
 * Tells Stemma which properties of its record a field resolver reads, beside the primary key. Without it, selecting
 * the field costs one more statement, which loads the records whole as managed entities.
 *
 * @example
 * ```ts
 * import { Needs } from 'stemma-graphql';
 * import { FieldResolver, Resolver, Root } from 'type-graphql';
 *
 * @Resolver(() => Employee)
 * class EmployeeResolver {
 *   @Needs('name')
 *   @FieldResolver(() => String)
 *   initial(@Root() employee: Employee) {
 *     return employee.name[0];
 *   }
 * }
 * ```
 */
export function Needs(...properties: string[]): MethodDecorator {
  return tg.Extensions({ stemma: { needs: properties } satisfies FieldNotes });
}

/**
 * Marks a mutation that only calls one method of a declaration and returns its result. The server then opens no
 * transaction around the resolver, and the method commits before it returns. For a move that is faster, since the commit
 * can be sent along with it.
 *
 * @example
 * ```ts
 * import { SingleWrite, type StemmaContext } from 'stemma-graphql';
 * import { Arg, Ctx, ID, Mutation, Resolver } from 'type-graphql';
 *
 * @Resolver()
 * class TransferResolver {
 *   @SingleWrite()
 *   @Mutation(() => Employee)
 *   async transfer(@Ctx() { stemma }: StemmaContext, @Arg('id', () => ID) id: string, @Arg('to', () => ID) to: string) {
 *     return (await reporting.move(stemma, { record: { id }, to: { id: to } })).record;
 *   }
 * }
 * ```
 */
export function SingleWrite(): MethodDecorator {
  return tg.Extensions({ stemma: { needs: [], singleWrite: true } satisfies FieldNotes });
}

/** An empty class with this name. */
export function namedClass(name: string, base: Class = class {}): Class {
  return Object.defineProperty(class extends base {}, 'name', { value: name });
}

export function addFields(target: Class, fields: Record<string, FieldSpec>): void {
  for (const [name, { type, description, nullable = false, ...rest }] of Object.entries(fields)) {
    const { defaultValue, deprecationReason } = rest;
    tg.Field(type, { description, nullable, defaultValue, deprecationReason })(target.prototype as object, name);
  }
}

/** An object type whose fields are plain properties. */
export function defineObjectType(name: string, description: string, fields: Record<string, FieldSpec>): Class {
  const target = namedClass(name);
  addFields(target, fields);
  tg.ObjectType(name, { description, simpleResolvers: true })(target);
  return target;
}

/** Returns the resolver class to hand to `buildSchema`. */
export function defineField<Args>(definition: FieldDefinition<Args>): Class {
  const { on, name, type, description, nullable = false, roles, needs = [], subscribe, authorize } = definition;
  const run = (root: object, args: Args, context: StemmaContext, info: GraphQLResolveInfo): unknown => {
    if (root === ROLES_PROBE) return root;
    const operation = context.stemma ?? operationOf(context);
    if (!operation.asOf && findAsOf(info.operation) && timelineOf(operation.catalog))
      throw new StemmaError('BAD_USER_INPUT', 'This server cannot honour @asOf, since it lacks `stemma.plugin`.');
    if (!operation.options.numbersChecked) operation.once(info.fieldNodes[0], () => checkFieldNumbers(info));
    return definition.resolve(root, args, operation, info, context);
  };
  const resolve: typeof run = authorize
    ? (root, args, context, info) => authorize(args, context, info).then(() => run(root, args, context, info))
    : run;
  const target = namedClass(`${name}Resolver`);
  const prototype = target.prototype as object;
  const descriptor: PropertyDescriptor = { value: resolve };
  Object.defineProperty(prototype, name, descriptor);

  const argsType = namedClass(`${name}Args`, definition.argsClass);
  addFields(argsType, definition.args ?? {});
  tg.ArgsType()(argsType);
  const parameters = [
    tg.Root(),
    tg.Args(() => argsType, definition.argsClass ? {} : { validate: false }),
    tg.Ctx(),
    tg.Info(),
  ];
  parameters.forEach((decorate, index) => decorate(prototype, name, index));

  const { relation, calls, singleWrite } = definition;
  const options = { description, nullable, name: definition.schemaName };
  const decorators: MethodDecorator[] = [
    tg.Extensions({ stemma: { needs, roles, relation, calls, singleWrite, direct: roles ? undefined : resolve } }),
  ];
  if (roles) decorators.push(tg.Authorized(roles));
  if (on === 'Query') decorators.push(tg.Query(type, options));
  else if (on === 'Mutation') decorators.push(tg.Mutation(type, options));
  else if (on === 'Subscription') {
    const start = async ({ args, context, info }: tg.SubscribeResolverData): Promise<unknown> => {
      await authorize?.(args as Args, context as StemmaContext, info);
      return subscribe!(args as Args, operationOf(context));
    };
    decorators.push(tg.Subscription(type, { ...options, subscribe: start as never }));
  } else decorators.push(tg.FieldResolver(type, options));
  for (const decorate of decorators) decorate(prototype, name, descriptor);
  tg.Resolver(() => (typeof on === 'string' ? target : on) as tg.ClassType)(target);
  return target;
}
