import { DeclarationError } from '../../core/errors/declaration-error';
import { rolesOf } from '../../core/internals/type-graphql-metadata';
import type { Table, Traits } from '../../core/metadata/table';
import { SHARED_OPTIONS, type FieldNames, type PropertyOf, type SharedOptions } from '../shared/shared-options';
import { QUESTION_OPTIONS, type QuestionOptions } from './record-questions';

/**
 * The options of `record`.
 *
 * @example
 * ```ts
 * import { record, type RecordOptions } from 'stemma-graphql';
 *
 * const options: RecordOptions<Employee> = { version: 'version', history: true, fields: { history: 'history' } };
 * const employees = record(Employee, options);
 * ```
 */
export interface RecordOptions<T> extends SharedOptions, QuestionOptions<T> {
  /** A unique property that `Ref.key` looks up. */
  key?: PropertyOf<T>;
  /** A text property that names a record, and that `search` looks in. */
  name?: PropertyOf<T>;
  /** A jsonb property with free data. Listed in `where`, `sort` or `stats`, it lets clients give a path into it. */
  attributes?: PropertyOf<T>;
  /** An integer property that the database raises on each change. */
  version?: PropertyOf<T>;
  /** A timestamp property that the database sets on each change. */
  updatedAt?: PropertyOf<T>;
  /**
   * What a delete sets instead of removing the row: a nullable timestamp, a boolean, or one property with its value, as
   * in `{ active: false }`. Such records are hidden from every read.
   */
  softDelete?: PropertyOf<T> | Partial<T>;
  /** The properties that the generated `create` and `update` mutations take, a hierarchy's `create` included. */
  writable?: PropertyOf<T>[];
  mutations?: FieldNames<'create' | 'update' | 'delete'>;
  fields?: FieldNames<'history'>;
  queries?: FieldNames<'one' | 'all'>;
}

const TRAIT_TYPES: Record<keyof Traits, RegExp> = {
  key: /./,
  name: /text$/,
  attributes: /^jsonb$/,
  version: /^bigint$/,
  updatedAt: /^timestamp/,
};
const TRAIT_WANTS: Record<keyof Traits, string> = {
  key: 'any',
  name: 'a text',
  attributes: 'a jsonb',
  version: 'an integer',
  updatedAt: 'a timestamp',
};

export const RECORD_OPTIONS = [
  ...Object.keys(TRAIT_TYPES),
  'softDelete',
  'writable',
  ...QUESTION_OPTIONS,
  ...SHARED_OPTIONS,
];

/** Gives the table the columns that the options name, if their types suit. */
export function bindTraits(label: string, table: Table, options: Partial<Record<keyof Traits, string>>): void {
  for (const trait of Object.keys(TRAIT_TYPES) as (keyof Traits)[]) {
    const property = options[trait];
    if (property === undefined) continue;
    const column = (table.traits[trait] = table.column(property, trait));
    if (!TRAIT_TYPES[trait].test(column.type)) {
      throw new DeclarationError(
        `\`${trait}\` of ${label} needs ${TRAIT_WANTS[trait]} column, and ${property} is ${column.type}.`,
      );
    }
    if ((trait === 'name' || trait === 'attributes') && rolesOf(table.entity, property)) {
      throw new DeclarationError(
        `${table.name}.${property} is @Authorized, and a filter would give it away. Leave \`${trait}\` out of ${label}.`,
      );
    }
  }
}
