import type { GraphQLFieldResolver, GraphQLResolveInfo } from 'graphql';
import * as tg from 'type-graphql';
import type { Relation } from './load';
import type { Class } from './model';
import type { Operation, StemmaContext } from './operation';

// What TypeGraphQL's decorators do, for fields whose names come from a declaration.

export type TypeThunk = Parameters<typeof tg.Mutation>[0];

export interface FieldShape {
  type: TypeThunk;
  description: string;
  nullable?: boolean;
  defaultValue?: unknown;
}

export interface FieldDefinition<Args> extends FieldShape {
  on: Class | 'Query' | 'Mutation' | 'Subscription';
  name: string;
  /** The field's name in the schema, where it differs from its property's. */
  schemaName?: string;
  args?: Record<string, FieldShape>;
  /** As in `@Authorized(roles)`. */
  roles?: unknown[];
  /** The properties of the parent record that `resolve` reads, beside its primary key. */
  needs?: string[];
  /** Set where `resolve` is `loadRelation` of this. */
  relation?: Relation;
  resolve(root: object, args: Args, operation: Operation, info: GraphQLResolveInfo): unknown;
  subscribe?(args: Args, operation: Operation): Promise<AsyncIterable<unknown>>;
}

interface FieldNotes {
  needs: string[];
  relation?: Relation;
  /** The resolver without TypeGraphQL's wrapping, where that has nothing to do. */
  direct?: GraphQLFieldResolver<object, StemmaContext>;
}

export function fieldNotes({ extensions }: { extensions: object }): FieldNotes | undefined {
  return (extensions as { stemma?: FieldNotes }).stemma;
}

/**
 * Tells Stemma which properties of its record a field resolver reads, beside the primary key. Without it, selecting
 * the field costs one more statement, which loads the records whole as managed entities.
 */
export function Needs(...properties: string[]): MethodDecorator {
  return tg.Extensions({ stemma: { needs: properties } satisfies FieldNotes });
}

export function operationOf(context: Partial<StemmaContext>): Operation {
  if (context.stemma) return context.stemma;
  throw new Error('The GraphQL context has no `stemma`. Spread `stemma.context()` into it.');
}

function named(name: string, base: Class = class {}): Class {
  return Object.defineProperty(class extends base {}, 'name', { value: name });
}

export function addFields(target: Class, fields: Record<string, FieldShape>): void {
  for (const [name, { type, description, nullable = false, defaultValue }] of Object.entries(fields)) {
    tg.Field(type, { description, nullable, defaultValue })(target.prototype as object, name);
  }
}

/** An object type whose fields are plain properties. */
export function defineObjectType(name: string, description: string, fields: Record<string, FieldShape>): Class {
  const target = named(name);
  addFields(target, fields);
  tg.ObjectType(name, { description, simpleResolvers: true })(target);
  return target;
}

/** Returns the resolver class to hand to `buildSchema`. */
export function defineField<Args>(definition: FieldDefinition<Args>): Class {
  const { on, name, type, description, nullable = false, roles, needs = [], subscribe } = definition;
  const resolve = (root: object, args: Args, context: StemmaContext, info: GraphQLResolveInfo): unknown =>
    definition.resolve(root, args, context.stemma ?? operationOf(context), info);
  const target = named(`${name}Resolver`);
  const prototype = target.prototype as object;
  const descriptor: PropertyDescriptor = { value: resolve };
  Object.defineProperty(prototype, name, descriptor);

  const argsType = named(`${name}Args`);
  addFields(argsType, definition.args ?? {});
  tg.ArgsType()(argsType);
  const parameters = [tg.Root(), tg.Args(() => argsType, { validate: false }), tg.Ctx(), tg.Info()];
  parameters.forEach((decorate, index) => decorate(prototype, name, index));

  const options = { description, nullable, name: definition.schemaName };
  const decorators: MethodDecorator[] = [
    tg.Extensions({ stemma: { needs, relation: definition.relation, direct: roles ? undefined : resolve } }),
  ];
  if (roles) decorators.push(tg.Authorized(roles));
  if (on === 'Query') decorators.push(tg.Query(type, options));
  else if (on === 'Mutation') decorators.push(tg.Mutation(type, options));
  else if (on === 'Subscription') {
    const start = ({ args, context }: tg.SubscribeResolverData): unknown =>
      subscribe!(args as Args, operationOf(context));
    decorators.push(tg.Subscription(type, { ...options, subscribe: start as never }));
  } else decorators.push(tg.FieldResolver(type, options));
  for (const decorate of decorators) decorate(prototype, name, descriptor);
  tg.Resolver(() => (typeof on === 'string' ? target : on) as tg.ClassType)(target);
  return target;
}
