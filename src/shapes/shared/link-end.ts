import { DeclarationError } from '../../core/errors/declaration-error';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';

/** Removing a link deletes its row, which would go against the entity's `softDelete`. */
export function refuseSoftDeletedLinks({ name, softDelete }: Table): void {
  if (softDelete)
    throw new DeclarationError(`${name} holds links, which are deleted outright. Leave its \`softDelete\` out.`);
}

/** One end of a link: the column of a many-to-one property, and the table that it points at. */
export interface LinkEnd {
  column: Column;
  table: Table;
}

/** The end that a declaration names as its `option`. */
export function linkEnd(catalog: Catalog, table: Table, property: string, option: string): LinkEnd {
  const column = table.column(property, option);
  const target = column.property.targetMeta;
  if (!target)
    throw new DeclarationError(
      `${table.name}.${property} is no relation. Make it a @ManyToOne, or name another as \`${option}\`.` +
        (option === 'parent' ? ' In a tree, `references` names the column that a bare key holds.' : ''),
    );
  const targetTable = catalog.table(target.class as Class);
  if (targetTable.id.fieldName !== column.property.referencedColumnNames[0]) {
    throw new DeclarationError(`${table.name}.${property} must refer to the primary key of ${targetTable.name}.`);
  }
  return { column, table: targetTable };
}
