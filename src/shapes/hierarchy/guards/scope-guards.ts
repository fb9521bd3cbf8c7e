import type { Guard } from '../../../core/engine/declaration';
import type { Column } from '../../../core/metadata/column';
import { identifier, join, literal, sql, type Sql } from '../../../core/sql/sql';
import { objectName, statementTriggers, triggerFunction } from '../../shared/guard';
import { sameScope, scopeNames } from '../scope';
import { pointsAt, type Shape } from '../shape';
import { recordsAmong, requireAllRows, takeLock } from './take-lock';

/** A condition that the stored link `l` joins records of two scopes. */
export function crossesScopes(shape: Shape): Sql {
  const { node, parent, child, references, scope } = shape;
  if (references) {
    return sql`not exists (select from ${node.sql} above where ${pointsAt(shape, 'l', 'above')} offset 0)
      and exists (select from ${node.sql} above where ${references.of('above')} = l.${parent.sql} offset 0)`;
  }
  return sql`exists (
      select from ${node.sql} above, ${node.sql} below
      where ${node.id.of('above')} = l.${parent.sql} and ${node.id.of('below')} = l.${child.sql}
        and (${sameScope(scope, 'above', 'below')}) is not true offset 0)`;
}

/**
 * No link joins two scopes, whether the link is new or a record changes its scope. The checks run after the statement,
 * so one statement can take a whole tree to another scope.
 */
export function scopeGuards(shape: Shape): Guard[] {
  const { node, link, parent, child, scope } = shape;
  const ofLinks = objectName(link, parent, 'link_scope');
  const ofRecords = objectName(link, parent, 'record_scope');
  const names = literal(`${node.name} %s and its parent differ in their ${scopeNames(scope)}`);
  return [
    // The lock of the whole hierarchy, from before it had a scope.
    { sql: sql`drop trigger if exists ${identifier(objectName(link, parent, 'lock'))} on ${link.sql};` },
    {
      sql: sql`do $stemma$
declare culprit text := (select l.${child.sql} from ${link.sql} l where ${crossesScopes(shape)} limit 1);
begin
  if culprit is not null then
    raise check_violation using constraint = 'stemma_same_scope', message = format(${names}, culprit);
  end if;
end $stemma$;`,
    },
    triggerFunction(link, ofLinks, checkLinks(shape)),
    ...statementTriggers(link, [parent, 'link_scope'], ['insert', 'update'], link.inSchema(ofLinks)),
    triggerFunction(link, ofRecords, checkRecords(shape)),
    ...statementTriggers(node, [link.meta.tableName, parent, 'scope'], ['insert', 'update'], link.inSchema(ofRecords)),
  ];
}

/** A query for these columns of the rows in one transition table, less those that the other has too. */
function onlyIn(rows: Sql, others: Sql, columns: Column[]): Sql {
  const list = join(columns.map((column) => column.of('r')));
  return sql`select ${list} from ${rows} r except select ${list} from ${others} r`;
}

/** Refuses if a link `l` that meets `where`, for any row `r` of `rows`, crosses. The writer may not see its ends. */
function refuseCrossing(shape: Shape, rows: Sql, where: Sql): Sql {
  const message = `Linked ${shape.node.name} records must have the same ${scopeNames(shape.scope)}`;
  return sql`if exists (
    select from ${rows} cross join lateral (select * from ${shape.link.sql} l where ${where} offset 0) l
    where ${crossesScopes(shape)}
  ) then
    raise check_violation using constraint = 'stemma_same_scope', message = ${literal(message)};
  end if;`;
}

function checkLinks(shape: Shape): Sql {
  const { node, link, parent, child } = shape;
  const childrenIn = (rows: Sql): Sql =>
    sql`array(select l.${child.sql} from ${rows} l where l.${parent.sql} is not null)`;
  return sql`declare new_children ${node.id.sqlType}[];
begin
  if tg_op = 'INSERT' then new_children := ${childrenIn(sql`new_rows`)};
  else new_children := ${childrenIn(sql`(${onlyIn(sql`new_rows`, sql`old_rows`, [parent, child])})`)};
  end if;
  if cardinality(new_children) = 0 then return null; end if;
  ${requireAllRows(node)}
  ${requireAllRows(link)}
  ${takeLock(shape, recordsAmong(shape, sql`new_children`))}
  ${refuseCrossing(shape, sql`unnest(new_children) r(id)`, sql`l.${child.sql} = r.id`)}
  return null;
end`;
}

/** A new record is checked too, since its children come first where the foreign key is deferred or absent. */
function checkRecords(shape: Shape): Sql {
  const { node, link, child, references, scope } = shape;
  const columns = [node.id, ...(references ? [references] : []), ...scope];
  const left = onlyIn(sql`old_rows`, sql`new_rows`, columns);
  const entered = onlyIn(sql`new_rows`, sql`old_rows`, columns);
  return sql`begin
  if tg_op = 'INSERT' then
    ${refuseCrossing(shape, sql`new_rows r`, pointsAt(shape, 'l', 'r'))}
    return null;
  end if;
  if not exists (${left}) then return null; end if;
  ${requireAllRows(node)}
  ${requireAllRows(link)}
  ${takeLock(shape, sql`((${left}) union all (${entered})) r`)}
  ${refuseCrossing(shape, sql`(${entered}) r`, sql`l.${child.sql} = ${node.id.of('r')}`)}
  ${refuseCrossing(shape, sql`(${left}) r`, pointsAt(shape, 'l', 'r'))}
  return null;
end`;
}
