import { fieldsOf } from '../internals/type-graphql-metadata';
import type { Class } from './class';
import type { Table } from './table';

export interface ExposedReference {
  property: string;
  target: Class;
}

/** Many-to-one properties that are GraphQL fields of their target's type, rather than of its key's. */
export function exposedReferences(table: Table): ExposedReference[] {
  return fieldsOf(table.entity).flatMap(({ name, getType }) => {
    const target = table.columns.get(name)?.property.targetMeta;
    const isSimple = target && getType() === target.class && !target.compositePK && !target.root.discriminatorColumn;
    return isSimple && table.type.name ? [{ property: name, target: target.class as Class }] : [];
  });
}
