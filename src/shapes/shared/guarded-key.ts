import type { GraphQLObjectType, GraphQLResolveInfo } from 'graphql';
import { StemmaError } from '../../core/errors/stemma-error';
import { fieldsOf, rolesOf } from '../../core/internals/type-graphql-metadata';
import type { Column } from '../../core/metadata/column';
import { fieldNotes, ROLES_PROBE } from '../../core/metadata/field-notes';
import type { Table } from '../../core/metadata/table';
import type { StemmaContext } from '../../core/operation/operation';

// A look-up by key tells whether a record has that key. So where the key is @Authorized, only those who may read it
// may name records by it.

/** Whether an argument is a key, or holds a `Ref` with one. */
function mentionsKey(name: string, value: unknown): boolean {
  if (name === 'key') return value != null;
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(value).some(([inner, entry]) => mentionsKey(inner, entry));
}

/** Fails unless the caller may read the key of each table that `args` name by key. */
export async function authorizeKeys(
  tables: [argument: string, table: Table][],
  args: Record<string, unknown>,
  context: StemmaContext,
  info: GraphQLResolveInfo,
): Promise<void> {
  for (const [argument, table] of tables) {
    if (!mentionsKey(argument, args[argument])) continue;
    if (await mayRead(table, table.trait('key'), context, info)) continue;
    throw new StemmaError('FORBIDDEN', `You may not read the key of a ${table.type.name}, so name it by its id.`);
  }
}

/** The schema's owner gave TypeGraphQL the authChecker, so the way to ask it is to resolve the field on a stand-in. */
export async function mayRead(
  table: Table,
  { name }: Column,
  context: StemmaContext,
  info: GraphQLResolveInfo,
): Promise<boolean> {
  // The authChecker may look the caller's roles up anywhere.
  context.stemma.footprint?.giveUp();
  const schemaName = fieldsOf(table.entity).find((field) => field.name === name)?.schemaName ?? '';
  const field = (info.schema.getType(table.type.name ?? '') as GraphQLObjectType | undefined)?.getFields()[schemaName];
  const standIn = Object.create(table.entity.prototype as object, { [name]: { value: '' } }) as object;
  return (await field?.resolve?.(fieldNotes(field)?.roles ? ROLES_PROBE : standIn, {}, context, info)) != null;
}

export function hasGuardedKey(table: Table | undefined): table is Table {
  return !!table?.traits.key && !!rolesOf(table.entity, table.traits.key.name);
}
