import { isDeepStrictEqual } from 'node:util';
import { isObjectType, type GraphQLResolveInfo } from 'graphql';
import { StemmaError } from '../../../core/errors/stemma-error';
import { rolesOf } from '../../../core/internals/type-graphql-metadata';
import { fieldNotes, ROLES_PROBE } from '../../../core/metadata/field-notes';
import type { StemmaContext } from '../../../core/operation/operation';
import { shapesOn } from '../../hierarchy/shape';
import { mayRead } from '../../shared/guarded-key';
import { sourcesOf } from '../history-source';
import type { TableUndo } from './table-undo';

/** Fails unless the caller has the roles of every declaration, and of every guarded field, that a revert would write. */
export async function requireRoles(
  undos: TableUndo[],
  changedSources: string[],
  context: StemmaContext,
  info: GraphQLResolveInfo,
): Promise<void> {
  const { catalog } = context.stemma;
  // Records come and go through the `delete` of their hierarchies, even those that have no links.
  const hierarchies = undos
    .filter(({ counts }) => counts.created + counts.deleted > 0)
    .flatMap(({ history }) => shapesOn(catalog, history.table).map(({ name }) => name));
  for (const name of new Set([...changedSources, ...hierarchies])) {
    const source = sourcesOf(catalog).get(name);
    for (const roles of new Set([source?.roles, source?.writeRoles])) {
      if (roles && !(await hasRoles(roles, name, context, info)))
        throw new StemmaError('FORBIDDEN', `The commit changed ${name}, which you may not write.`);
    }
  }
  for (const { history, changedColumns } of undos) {
    const { table } = history;
    for (const column of table.columns.values()) {
      if (!changedColumns.has(column.fieldName) || !rolesOf(table.entity, column.name)) continue;
      if (!(await mayRead(table, column, context, info).catch(() => false)))
        throw new StemmaError('FORBIDDEN', `The commit changed a field of ${table.type.name} that you may not use.`);
    }
  }
}

/** The schema's owner gave TypeGraphQL the authChecker, so the way to ask it is through a field that has these roles. */
async function hasRoles(
  roles: unknown[],
  name: string,
  context: StemmaContext,
  info: GraphQLResolveInfo,
): Promise<boolean> {
  const field = Object.values(info.schema.getTypeMap())
    .filter(isObjectType)
    .flatMap((type) => Object.values(type.getFields()))
    .find((candidate) => isDeepStrictEqual(fieldNotes(candidate)?.roles, roles));
  if (!field) {
    throw new StemmaError(
      'FORBIDDEN',
      `The roles of ${name} guard no generated field, so they cannot be checked. Give timeTravel() the same roles.`,
    );
  }
  try {
    return (await field.resolve!(ROLES_PROBE, {}, context, info)) === ROLES_PROBE;
  } catch {
    return false;
  }
}
