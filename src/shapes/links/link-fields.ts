import { ID } from 'type-graphql';
import { DeclarationError } from '../../core/errors/declaration-error';
import { StemmaError } from '../../core/errors/stemma-error';
import { fieldsOf, rolesOf } from '../../core/internals/type-graphql-metadata';
import type { List } from '../../core/lists/list';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { connectionOf, connectionType } from '../../core/schema/connection';
import type { FieldSpec } from '../../core/schema/define-field';
import { Ref } from '../../core/schema/input-types';
import type { LinkShape } from '../links/link-shape';
import {
  DELETED_IDS,
  listArgs,
  mutation,
  newerListArgs,
  relationOf,
  type FieldTemplate,
} from '../shared/field-templates';
import type { SharedOptions } from '../shared/shared-options';
import { farEnds, linkRecords, neighbors, type Way } from './link-lists';
import type { LinkRef } from './link-writes';
import type { NeighborsOptions } from './links-options';
import { BOTH_WAYS } from './sides';

/** What the generated fields use of a `links` declaration. */
export interface LinkDeclaration {
  options: SharedOptions & { values?: Class; neighbors?: NeighborsOptions };
  readRoles: unknown[] | undefined;
  shape(catalog: Catalog): LinkShape;
  link(operation: Operation, input: { from: Ref; to: Ref; values?: object | null }): Promise<LinkedEnds>;
  update(operation: Operation, ref: LinkRef, values: object): Promise<LinkedEnds>;
  unlink(operation: Operation, ref: LinkRef): Promise<LinkedEnds>;
}

interface LinkedEnds {
  from: object;
  to: object;
}

export function linkFields(
  declaration: LinkDeclaration,
  { table, from, to }: LinkShape,
): Record<string, FieldTemplate> {
  const roles = declaration.readRoles ?? rolesOf(from.table.entity) ?? rolesOf(to.table.entity);
  const field =
    (way: Way, node: Table, description: string, list: (shape: LinkShape, way: Way) => List): FieldTemplate =>
    () => {
      const owner = (way === 'outgoing' ? from : to).table.entity;
      return {
        ...relationOf(owner, { form: 'page', list: (catalog) => list(declaration.shape(catalog), way) }),
        description,
        type: connectionType(node.entity),
        args: listArgs(node),
        roles,
      };
    };
  const records = (end: Table): string => `The ${end.type.name} records that this one is linked with, oldest first.`;
  const ownLinks = `This record's ${table.type.name} links, oldest first.`;
  return {
    outgoing: field('outgoing', table, ownLinks, linkRecords),
    incoming: field('incoming', table, ownLinks, linkRecords),
    targets: field('outgoing', to.table, records(to.table), farEnds),
    sources: field('incoming', from.table, records(from.table), farEnds),
    neighbors: () => ({ ...neighborsField(declaration, from.table), roles }),
  };
}

function neighborsField(declaration: LinkDeclaration, node: Table): ReturnType<FieldTemplate> {
  const { args, edge, dictionary, select } = declaration.options.neighbors ?? {};
  const connection = connectionOf(node.entity, edge);
  const list = (catalog: Catalog, given: never, terms: readonly object[]): List => {
    const shape = declaration.shape(catalog);
    return neighbors(shape, select?.(given, terms as never[]) ?? BOTH_WAYS, shape.uniquePer);
  };
  return {
    ...relationOf(node.entity, { form: 'page', dictionary, list }),
    description: 'One entry for each link, oldest first: the record at its other end.',
    type: () => connection,
    args: newerListArgs(node),
    argsClass: args,
    calls: select,
  };
}

type LinkArgs = Record<string, unknown> & { id?: string | null; values?: object | null };

/** Arguments and payload fields are named after the link's two ends. */
export function linkMutations(
  declaration: LinkDeclaration,
  { table, from, to, endNames: [fromName, toName] }: LinkShape,
): Record<string, FieldTemplate> {
  const { values, authorized } = declaration.options;
  const roles = authorized?.write ?? declaration.readRoles ?? rolesOf(from.table.entity) ?? rolesOf(to.table.entity);
  const hasId = table.primary.length === 1 && !!table.type.name;
  const eachEnd = (field: (end: Table) => FieldSpec): Record<string, FieldSpec> => ({
    [fromName]: field(from.table),
    [toName]: field(to.table),
  });
  const endArgs = (nullable: boolean): Record<string, FieldSpec> =>
    eachEnd((end) => ({ type: () => Ref, nullable, description: `The ${end.type.name} at this end.` }));
  const ends = eachEnd((end) => ({ type: () => end.entity, description: `The ${end.type.name} at this end.` }));
  const payload = { ...(table.type.name && { link: { type: () => table.entity, description: 'The link.' } }), ...ends };
  const refArgs = {
    ...(hasId && { id: { type: () => ID, nullable: true, description: "The link's id, instead of its ends." } }),
    ...endArgs(hasId),
  };
  const valuesArg = values && { values: { type: () => values, description: "The link's own values." } };
  const allOptional = !!values && fieldsOf(values).every(({ typeOptions }) => typeOptions.nullable);

  const refOf = ({ id, [fromName]: start, [toName]: end }: LinkArgs): LinkRef => {
    if (id != null && !start && !end) return { id };
    if (id == null && start && end) return { from: start, to: end };
    throw new StemmaError('BAD_USER_INPUT', `Give either \`id\`, or both \`${fromName}\` and \`${toName}\`.`);
  };
  const renamed = async (written: Promise<LinkedEnds>): Promise<object> => {
    const result = await written;
    return { ...result, [fromName]: result.from, [toName]: result.to };
  };
  return {
    link: mutation<LinkArgs>({
      roles,
      payload,
      description: 'Links two records.',
      args: { ...endArgs(false), ...(valuesArg && { values: { ...valuesArg.values, nullable: allOptional } }) },
      write: (operation, args) =>
        renamed(
          declaration.link(operation, { from: args[fromName] as Ref, to: args[toName] as Ref, values: args.values }),
        ),
    }),
    update: (name) => {
      if (!valuesArg)
        throw new DeclarationError(
          `links(${table.name}) has the mutation "${name}", so it needs \`values\`: an @InputType with the properties to set.`,
        );
      return mutation<LinkArgs>({
        roles,
        payload,
        description: "Changes a link's own values.",
        args: { ...refArgs, ...valuesArg },
        write: (operation, args) => renamed(declaration.update(operation, refOf(args), args.values!)),
      })(name);
    },
    unlink: mutation<LinkArgs>({
      roles,
      payload: { deletedIds: DELETED_IDS, ...ends },
      description: 'Removes a link, or every link between two records.',
      args: refArgs,
      write: (operation, args) => renamed(declaration.unlink(operation, refOf(args))),
    }),
  };
}
