import type { Column } from '../../../core/metadata/column';
import type { Table } from '../../../core/metadata/table';
import type { Operation } from '../../../core/operation/operation';
import { allOf, anyOf, join, sql, type OptionalSql, type Sql } from '../../../core/sql/sql';
import { reportChange } from '../../hierarchy/after-change';
import { shapesOf } from '../../hierarchy/shape';
import { valueIn } from '../history-source';
import { BECAME, differs, EITHER, movedBetween, WAS, type TableUndo } from './table-undo';

/** Tells each hierarchy's `afterChange` which records a revert has moved, brought back or removed. */
export async function reportRevert(operation: Operation, undos: TableUndo[]): Promise<void> {
  const touched = (table: Table, record: Column, isChanged: OptionalSql): Sql | undefined => {
    const undo = undos.find(({ history }) => history.table === table);
    const where = anyOf(sql`${WAS} is null`, sql`${BECAME} is null`, isChanged);
    return (
      undo && sql`select ${valueIn(EITHER, record)}::${record.sqlType} as id from (${undo.net}) net where ${where}`
    );
  };
  for (const shape of shapesOf(operation.catalog).filter(({ afterChange }) => afterChange)) {
    const { node, link, child } = shape;
    const queries = [
      touched(link, child, movedBetween(shape, WAS, BECAME)),
      touched(node, node.id, node.softDelete && differs(node.softDelete.column.fieldName, WAS, BECAME)),
    ];
    if (!queries.some(Boolean)) continue;
    const isLive = allOf(sql`${node.id.of('r')} = touched.id`, node.softDelete?.isLive('r'));
    const rows = await operation.rows<{ id: string; live: string }>(sql`
      select distinct touched.id, exists (select from ${node.sql} r where ${isLive}) as live
      from (${join(queries, ' union ')}) touched order by 1`);
    const idsWhere = (live: string): string[] => rows.filter((row) => row.live === live).map(({ id }) => id);
    if (rows.length > 0) await reportChange(operation, shape, { moved: idsWhere('t'), deleted: idsWhere('f') });
  }
}
