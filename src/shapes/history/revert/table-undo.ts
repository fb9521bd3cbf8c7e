import type { Column } from '../../../core/metadata/column';
import { allOf, anyOf, identifier, join, literal, planned, raw, sql, type Sql } from '../../../core/sql/sql';
import type { Shape } from '../../hierarchy/shape';
import { valueIn } from '../history-source';
import type { StoredColumn } from '../past/stored-columns';
import { isInCommit, versionIn, type TableHistory } from '../past/table-history';

/** A row's version before the commit and after it, in the row `net` of `TableUndo.net`. Null where it did not exist. */
export const [WAS, BECAME] = [sql`net.was`, sql`net.became`];
export const EITHER = sql`coalesce(net.became, net.was)`;

/** What one commit did to one table, as pieces of SQL. */
export class TableUndo {
  /** How many rows the commit created, updated and deleted, once they have been counted. */
  counts = { created: 0, updated: 0, deleted: 0 };
  /** For each column, how many of the updated rows it changed in. */
  changedColumns = new Map<string, number>();
  readonly commit: Sql;

  constructor(
    readonly history: TableHistory,
    readonly columns: StoredColumn[],
    commitNumber: string,
  ) {
    this.commit = planned(commitNumber, 'bigint');
  }

  /**
   * A query with one row for each row that the commit left different: `node`, `was`, `became`, and the id of its
   * `last_change`. As in `isFirstChange`, a trigger can have put several changes of one row out of order.
   */
  get net(): Sql {
    const { history } = this;
    const outermost = (versions: Sql, others: Sql, order: Sql): Sql => sql`
      case when cardinality(${versions}) = 1 then ${versions}[1] else (
        select version from unnest(${versions}) with ordinality listed(version, number)
        order by array_position(${others}, version) is not null, number ${order} limit 1) end`;
    return sql`
      select * from (
        select node, last_change,
          ${outermost(sql`befores`, sql`afters`, sql`asc`)} as was,
          ${outermost(sql`afters`, sql`befores`, sql`desc`)} as became
        from (
          select node, max(id) as last_change, array_agg(before order by id) as befores, array_agg(after order by id) as afters
          from ${history.changes} h where commit_id = ${this.commit} and ${history.isOwn('h')}
          group by ${join([sql`node`, ...history.restOfIdentity(versionIn('h'))])}
        ) changed offset 0
      ) net where was is distinct from became`;
  }

  /** The columns whose values a revert puts back. The database keeps the others. */
  get valueColumns(): StoredColumn[] {
    const { version, updatedAt } = this.history.table.traits;
    const kept = [version?.fieldName, updatedAt?.fieldName];
    return this.columns.filter(({ name, isGenerated }) => !isGenerated && !kept.includes(name));
  }

  /** A query for today's row `l` of the row `net`, with these values. */
  today(values: Sql): Sql {
    return sql`select ${values} from ${this.history.table.sql} l where ${this.history.isRow('l', EITHER)} offset 0`;
  }

  /** A condition that this version only holds a root's position. Such rows come and go with a record's other links. */
  isRootRow(json: Sql): Sql {
    const { rootShape } = this.history;
    return rootShape ? sql`(${json} is not null and ${valueIn(json, rootShape.parent)} is null)` : sql`false`;
  }

  /** A condition that the revert writes this column of the row `net`: it comes back, or the commit changed the value. */
  restores(name: string): Sql {
    return sql`(${WAS} is not null and (${BECAME} is null or ${differs(name, WAS, BECAME)}))`;
  }

  /** A condition that the revert takes the mark of a soft delete off the row `net`, or else puts it on. */
  changesMark(way: 'off' | 'on'): Sql {
    const [live, marked] = way === 'off' ? [WAS, BECAME] : [BECAME, WAS];
    return sql`(${marked} is not null and ${this.history.isLive(live)} and not (${this.history.isLive(marked)}))`;
  }

  /** Whether it may do either to some row. */
  get changesMarks(): boolean {
    const { softDelete } = this.history.table;
    return !!softDelete && this.changedColumns.has(softDelete.column.fieldName);
  }

  /** A condition that the commit gave today's row `alias` its values in these columns, so that the revert takes them away. */
  gave(alias: string, columns: Pick<Column, 'fieldName' | 'type'>[]): Sql {
    const { history } = this;
    const isToday = (json: Sql): Sql =>
      allOf(
        sql`${json} is not null`,
        ...columns.map(({ fieldName, type }) => {
          const value = sql`(${json} ->> ${literal(fieldName)})::${raw(type)}`;
          return sql`${value} is not distinct from ${raw(alias)}.${identifier(fieldName)}`;
        }),
      );
    return sql`exists (
      select from ${history.changes} own where ${history.isChangeOfRow('own', alias)} and ${isInCommit('own', this.commit)}
        and ${isToday(sql`own.after`)} and not (${isToday(sql`own.before`)}) offset 0)`;
  }

  /**
   * A condition that a value differs between these two versions which the commit changed too, or which belongs to a
   * row that it created. Each property of the attributes is a value of its own, and a parent with its position is one.
   */
  clashes(one: Sql, other: Sql, positions: 'with positions' | 'without positions'): Sql {
    const { table, shapes } = this.history;
    const ordered = shapes.filter(({ position }) => position);
    const names = this.valueColumns
      .map(({ name }) => name)
      .filter((name) => !ordered.some(({ position }) => position!.fieldName === name));
    const clashIn = (name: string): Sql =>
      allOf(
        differs(name, one, other),
        anyOf(
          sql`${WAS} is null`,
          allOf(
            differs(name, WAS, BECAME),
            name === table.traits.attributes?.fieldName && shareProperty(name, one, other),
          ),
        ),
      );
    // Integer positions shift to make room for other records, which is no work on a row that the commit created.
    const places = ordered.map((shape) => {
      const isOwn = anyOf(!shape.integerPosition && sql`${WAS} is null`, movedBetween(shape, WAS, BECAME));
      return sql`${movedBetween(shape, one, other)} and ${isOwn}`;
    });
    return anyOf(...names.map(clashIn), ...(positions === 'with positions' ? places : []));
  }
}

/** A condition that two versions both have this column, with different values. */
export function differs(name: string, one: Sql, other: Sql): Sql {
  return sql`${one} -> ${literal(name)} <> ${other} -> ${literal(name)}`;
}

export function movedBetween({ parent, position }: Shape, one: Sql, other: Sql): Sql {
  return anyOf(differs(parent.fieldName, one, other), position && differs(position.fieldName, one, other));
}

export function areObjects(values: Sql[]): Sql {
  return allOf(...values.map((value) => sql`jsonb_typeof(${value}) = 'object'`));
}

/** A query for the properties, as `key`, in which two JSON objects differ. */
export function differingProperties(one: Sql, other: Sql): Sql {
  return sql`select key from jsonb_object_keys(${one} || ${other}) key where ${one} -> key is distinct from ${other} -> key`;
}

function shareProperty(name: string, one: Sql, other: Sql): Sql {
  const values = [WAS, BECAME, one, other].map((json) => sql`(${json} -> ${literal(name)})`);
  return sql`case when ${areObjects(values)}
    then exists (${differingProperties(values[0], values[1])} intersect ${differingProperties(values[2], values[3])})
    else true end`;
}
