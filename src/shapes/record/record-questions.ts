import { DeclarationError } from '../../core/errors/declaration-error';
import { fieldsOf, rolesOf } from '../../core/internals/type-graphql-metadata';
import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import { ATTRIBUTE, questionsOf } from '../../core/questions/questions';
import { isNumeric, testKindOf } from '../../core/questions/value-tests';
import type { PropertyOf } from '../shared/shared-options';

/** What the lists of an entity can be asked. Properties that are not listed here cannot be. */
export interface QuestionOptions<T> {
  /** The properties that `where` tests. It also gets `search` with a `name`, and a test for each declared relation. */
  where?: PropertyOf<T>[];
  /** The properties that `sort` orders by. */
  sort?: PropertyOf<T>[];
  /** The number properties that `stats` totals. */
  stats?: PropertyOf<T>[];
  /** The order of the lists that would otherwise come oldest first, such as `{ score: 'desc' }`. */
  defaultSort?: Partial<Record<PropertyOf<T>, 'asc' | 'desc'>>;
}

export const QUESTION_OPTIONS = ['where', 'sort', 'stats', 'defaultSort'];

/** Checks these options of a `record`, and notes them for the table's lists. */
export function bindQuestions(table: Table, options: QuestionOptions<never>, roles: unknown[] | undefined): void {
  const { attributes } = table.traits;
  const columnFor = (option: string, property: string, suits: (column: Column) => boolean): Column => {
    const column = table.column(property, option);
    const where = `\`${option}\` of record(${table.name})`;
    if (!table.type.name) throw new DeclarationError(`${table.name} is no GraphQL type. Add @ObjectType() to it.`);
    if (rolesOf(table.entity, property))
      throw new DeclarationError(
        `${table.name}.${property} is @Authorized, and a list would give it away. Take it out of ${where}.`,
      );
    if (!suits(column))
      throw new DeclarationError(
        `${table.name}.${property} is ${column.property.columnTypes[0]}, which does not suit ${where}.`,
      );
    return column;
  };
  const byName = (
    option: 'where' | 'sort' | 'stats',
    suits: (column: Column) => boolean,
    nameOf: (column: Column) => string,
  ): Map<string, Column> | undefined => {
    const columns = options[option]?.map((property) => columnFor(option, property, suits));
    // An empty `where` still has its search and its relations.
    return columns && (columns.length > 0 || option === 'where')
      ? new Map(columns.map((column) => [nameOf(column), column]))
      : undefined;
  };
  const fieldName = ({ name }: Column): string =>
    fieldsOf(table.entity).find((field) => field.name === name)?.schemaName ?? name;
  const testName = (column: Column): string =>
    column === attributes ? 'attribute' : fieldName(column) + (column.isReference ? 'Id' : '');
  const enumValue = (column: Column): string =>
    column === attributes
      ? ATTRIBUTE
      : fieldName(column)
          .replace(/([a-z\d])([A-Z])/g, '$1_$2')
          .toUpperCase();

  const defaultSort = Object.entries(options.defaultSort ?? {}).map(([property, direction]) => {
    if (direction !== 'asc' && direction !== 'desc')
      throw new DeclarationError(`\`defaultSort.${property}\` of record(${table.name}) must be 'asc' or 'desc'.`);
    return { column: columnFor('defaultSort', property, isSortable), descending: direction === 'desc' };
  });
  Object.assign(questionsOf(table), {
    roles,
    where: byName('where', (column) => !!testKindOf(column), testName),
    sort: byName('sort', (column) => column === attributes || isSortable(column), enumValue),
    stats: byName('stats', (column) => column === attributes || isNumeric(column), enumValue),
    defaultSort: defaultSort.length > 0 ? defaultSort : undefined,
  });
}

function isSortable(column: Column): boolean {
  return ![undefined, 'Attribute'].includes(testKindOf(column));
}
