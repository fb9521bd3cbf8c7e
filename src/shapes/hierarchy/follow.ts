import { DeclarationError } from '../../core/errors/declaration-error';
import { fieldsOf } from '../../core/internals/type-graphql-metadata';
import type { Catalog } from '../../core/metadata/catalog';
import type { FieldSpec, TypeThunk } from '../../core/schema/define-field';
import { allOf, sql } from '../../core/sql/sql';
import type { Shape } from './shape';
import type { ShapeDeclaration } from './shape-declaration';

/** For some properties of a link, the values that it may have. Null allows all. */
export type LinkValues = Record<string, readonly unknown[] | null | undefined>;

/** The arguments that a graph's option `follow` names. Each lists the values that a link may have in one property. */
export function followArgs(declaration: ShapeDeclaration, { link, edge }: Shape): Record<string, FieldSpec> {
  const entries = declaration.follow.map(([argument, property]): [string, FieldSpec] => {
    const field =
      edge.some(({ name }) => name === property) && fieldsOf(link.entity).find(({ name }) => name === property);
    if (!field)
      throw new DeclarationError(`${link.name}.${property} is named in \`follow\`, so list it in \`edge\` too.`);
    const description = `Follows only the links whose ${field.schemaName} is one of these; all by default.`;
    return [argument, { type: (() => [field.getType()]) as TypeThunk, nullable: true, description }];
  });
  return Object.fromEntries(entries);
}

/** The hierarchy with only the links that these arguments follow. */
export function followed(declaration: ShapeDeclaration, catalog: Catalog, args: object): Shape {
  const given = args as LinkValues;
  const values = declaration.follow.map(([argument, property]) => [property, given[argument]] as const);
  return keepingTo(declaration.shape(catalog), Object.fromEntries(values));
}

/** The hierarchy with only the links whose properties each have one of the listed values. */
export function keepingTo(shape: Shape, allowed: LinkValues): Shape {
  const conditions = Object.entries(allowed).flatMap(([property, values]) => {
    const column = shape.link.column(property, 'follow');
    return values
      ? sql`l.${column.sql} = any(${column.values(values.map((value) => column.toDatabase(value)))}::${column.sqlType}[])`
      : [];
  });
  return conditions.length > 0 ? { ...shape, only: allOf(shape.only, ...conditions) } : shape;
}
