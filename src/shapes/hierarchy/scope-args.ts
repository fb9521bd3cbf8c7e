import { ID } from 'type-graphql';
import { DeclarationError } from '../../core/errors/declaration-error';
import { quoted, StemmaError } from '../../core/errors/stemma-error';
import { rolesOf } from '../../core/internals/type-graphql-metadata';
import type { Catalog } from '../../core/metadata/catalog';
import { fitsType, type Column } from '../../core/metadata/column';
import { referencedTable } from '../../core/metadata/references';
import type { FieldSpec } from '../../core/schema/define-field';
import { columnInput } from '../shared/column-input';
import type { Shape } from './shape';

/** An optional argument for each property of the scope, but for one that is `@Authorized`: it would give that away. */
export function scopeArgs({ node, scope }: Shape, others: Record<string, FieldSpec>): Record<string, FieldSpec> {
  const entries = scope
    .filter(({ name }) => !rolesOf(node.entity, name))
    .map((column): [string, FieldSpec] => {
      if (column.name in others)
        throw new DeclarationError(
          `${node.name}.${column.name} is a \`scope\`, but lists have such an argument. Rename it.`,
        );
      const type = columnInput(node, column)?.type ?? (() => ID);
      return [column.name, { type, nullable: true, description: `Only the records with this ${column.name}.` }];
    });
  return { ...Object.fromEntries(entries), ...others };
}

/** The stored values that those arguments ask for. */
export function wantedScope(catalog: Catalog, { scope }: Shape, args: object): Map<Column, string | null> {
  const wanted = new Map<Column, string | null>();
  for (const column of scope) {
    const value: unknown = Reflect.get(args, column.name);
    if (value === undefined) continue;
    if (value === null) {
      wanted.set(column, null);
      continue;
    }
    const target = referencedTable(catalog, column);
    const text = target ? target.parseId(String(value)) : column.toText(value);
    if (text === undefined || !fitsType(column.type, text))
      throw new StemmaError('BAD_USER_INPUT', `${quoted(String(value))} cannot be a ${column.name}.`);
    wanted.set(column, text);
  }
  return wanted;
}
