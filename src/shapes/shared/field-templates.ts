import { ID } from 'type-graphql';
import { checkInput } from '../../core/errors/check-input';
import type { Relation } from '../../core/lists/list';
import { loadRelation } from '../../core/loaders/load-field';
import type { Class } from '../../core/metadata/class';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { olderArgs, questionArgs } from '../../core/questions/question-types';
import { PAGE_ARGS } from '../../core/schema/connection';
import { defineObjectType, type FieldDefinition, type FieldSpec } from '../../core/schema/define-field';
import { Ref } from '../../core/schema/input-types';

/** A field that a declaration can offer, given its name. @internal */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each field has its own arguments
export type FieldTemplate = (name: string) => Omit<FieldDefinition<any>, 'name'>;

export const RECORD_ARG: FieldSpec = { type: () => Ref, description: 'The record to change.' };
export const DELETED_IDS: FieldSpec = { type: () => [ID], description: 'The ids of all that was deleted.' };

/** The arguments of a list of these records. @internal */
export function listArgs(table: Table): Record<string, FieldSpec> {
  return { ...PAGE_ARGS, ...olderArgs(table), ...questionArgs(table) };
}

/** The same, for the lists that have never had `filter` and `orderBy`. @internal */
export function newerListArgs(table: Table): Record<string, FieldSpec> {
  return { ...PAGE_ARGS, ...questionArgs(table) };
}

/** The parts of a field definition for a relation of `owner`. @internal */
export function relationOf<Args extends object>(
  owner: Class,
  relation: Relation<Args>,
): Pick<FieldDefinition<Args>, 'on' | 'relation' | 'resolve'> {
  return {
    on: owner,
    relation,
    resolve: (record, args, operation, info) =>
      loadRelation(operation, info, operation.catalog.table(owner).idOf(record), args, relation),
  };
}

/** A mutation that returns a payload type of its own. @internal */
export function mutation<Args extends object>(definition: {
  description: string;
  roles: unknown[] | undefined;
  args: Record<string, FieldSpec>;
  payload: Record<string, FieldSpec>;
  singleWrite?: boolean;
  write(operation: Operation, args: Args): Promise<object>;
}): FieldTemplate {
  return (name) => {
    const payload = defineObjectType(
      `${name[0].toUpperCase()}${name.slice(1)}Payload`,
      `What \`${name}\` changed.`,
      definition.payload,
    );
    return {
      ...definition,
      on: 'Mutation',
      type: () => payload,
      resolve: (_root, args: Args, operation) => {
        checkInput(args, operation.options.limits.inputDepth);
        return definition.write(operation, args);
      },
    };
  };
}
