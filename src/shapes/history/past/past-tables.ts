import { StemmaError } from '../../../core/errors/stemma-error';
import { toOneTargets } from '../../../core/internals/mikro-orm-filters';
import type { Catalog } from '../../../core/metadata/catalog';
import type { Table } from '../../../core/metadata/table';
import type { AsOf } from '../../../core/operation/as-of';
import type { RowReader } from '../../../core/sql/row-reader';
import { anyOf, literal, sql, type Sql } from '../../../core/sql/sql';
import { View, type Past, type RuleRewriter } from '../../../core/sql/view';
import { findMoment, type Moment } from './moment';
import { pastRows, type RowConditions } from './past-rows';
import { replaceTables, withValues } from './statement-text';
import { recentColumns, type StoredColumns } from './stored-columns';
import { tableHistories, type TableHistory } from './table-history';
import { withDerivedRoots } from './unrecorded-roots';

export interface PastRequest {
  asOf: AsOf;
  /** Whether all the reader's statements see one snapshot. */
  steady: boolean;
  /** Whether the model lets this table's past be read. */
  covers(table: Table): boolean;
}

/** What one caller may see of the tables at one moment. */
export class PastTables implements Past {
  readonly position: string;
  readonly isShared: boolean;
  readonly view: View;
  private readonly visible = new Map<Table, Sql>();

  private constructor(
    private readonly catalog: Catalog,
    private readonly present: View,
    private readonly moment: Moment,
    private readonly columns: StoredColumns,
    private readonly covers: PastRequest['covers'],
  ) {
    this.position = moment.position;
    this.isShared = present === View.unrestricted;
    this.view = present.at(this);
  }

  static async open(
    reader: RowReader,
    catalog: Catalog,
    present: View,
    { asOf, steady, covers }: PastRequest,
  ): Promise<PastTables> {
    const moment = await findMoment(reader, catalog, asOf, steady);
    const columns = await recentColumns(reader, catalog);
    // A client that browses the past asks for one moment again and again, and its statements are then built only once.
    const kept = catalog.bind<{ last?: PastTables }>(covers, () => ({}));
    const { last } = kept;
    if (last?.present === present && last.moment.key === moment.key && last.columns === columns) return last;
    const past = new PastTables(catalog, present, moment, columns, covers);
    if (past.isShared) kept.last = past;
    return past;
  }

  rows(table: Table): Sql {
    if (!this.visible.has(table)) this.visible.set(table, this.visibleRows(table, []));
    return this.visible.get(table)!;
  }

  rewrite(statement: string): string {
    const entities = [...this.catalog.orm.getMetadata()];
    const rowsOf = (name: string, schema?: string): Sql | undefined => {
      const table = this.catalog.all().find((candidate) => isNamed(candidate, name, schema));
      const entity = !table && entities.find(({ tableName }) => tableName === name);
      if (entity) throw unknownPast(entity.className, 'it has no history');
      return table && this.rows(table);
    };
    return withValues(replaceTables(statement, rowsOf));
  }

  /** Why history cannot tell what the table held at this moment, if it cannot. */
  private gapIn(table: Table): string | undefined {
    const history = tableHistories(this.catalog).get(table);
    if (!history) return 'it has no history';
    if (!this.covers(table)) return 'no timeTravel() covers it';
    const hadBegun = history.sources.every(({ name }) => this.moment.recorded.has(name));
    return history.gap ?? (hadBegun ? undefined : 'its history does not reach back that far');
  }

  private allRows(table: Table, only?: (history: TableHistory) => RowConditions): Sql {
    const gap = this.gapIn(table);
    if (gap) throw unknownPast(table.type.name ?? table.name, gap);
    const history = tableHistories(this.catalog).get(table)!;
    const columns = this.columns.get(table)!;
    const rows = pastRows(history, columns, this.moment, only?.(history));
    const { rootShape, names } = history;
    if (!rootShape || names.every((name) => this.moment.recorded.has(name))) return rows;
    return withDerivedRoots(rootShape, columns, rows, this.allRows(rootShape.node));
  }

  /** `above` are the tables whose policies have led here. */
  private visibleRows(table: Table, above: Table[]): Sql {
    return this.allRows(table, (history) => ({
      stored: this.present.showsRow(table, 'stored'),
      version: this.present.hides(table) && this.showsVersion(history, above),
    }));
  }

  /**
   * As in the lists of changes, a version must pass the caller's filters and policies, and its row must be visible
   * today or have been deleted while it was. Row-level security makes a hidden row look like a deleted one, so the
   * row's last change decides which it is. A soft delete counts as a delete, so its mark is left out of that.
   */
  private showsVersion(history: TableHistory, above: Table[]): Sql {
    const { table, changes } = history;
    const passes = (json: Sql): Sql => this.present.showsVersion(table, json, this.withTargetsThen(table, above))!;
    const isVisibleToday = sql`exists (
      select from ${this.present.from(table)} today where ${history.isRow('today', sql`h.before`)} offset 0)`;
    const mark = table.softDelete && literal(table.softDelete.column.fieldName);
    const lastPasses = mark
      ? passes(sql`(coalesce(last.after, last.before) || jsonb_build_object(${mark}, h.before -> ${mark}))`)
      : passes(sql`last.before`);
    const leftVisibly = sql`(
      select not (${history.isLive(sql`last.after`)}) and ${lastPasses} from (
        select * from ${changes} last where ${history.isChangeOfVersion('last', sql`h.node`, sql`h.before`)}
        order by last.id + 0 desc limit 1
      ) last)`;
    return sql`${passes(sql`h.before`)} and ${anyOf(isVisibleToday, leftVisibly)}`;
  }

  /**
   * A rule may look at the records that a row points at, which may have been deleted with it, so it gets those as they
   * were. Any other table, such as one of memberships, is read as it is today: the caller's rights are today's.
   */
  private withTargetsThen(table: Table, above: Table[]): RuleRewriter {
    const targets = toOneTargets(table.meta)
      .flatMap(({ className }) => this.catalog.named(className) ?? [])
      .filter((target) => !this.gapIn(target));
    const path = [...above, table];
    return (text, rule) =>
      replaceTables(text, (name, schema) => {
        const target = targets.find((candidate) => isNamed(candidate, name, schema));
        if (!target || path.includes(target)) return undefined;
        // A filter spells out the filters of its targets, while PostgreSQL adds their policies unseen.
        return rule === 'filter' && !this.present.hasPolicies(target)
          ? this.allRows(target)
          : this.visibleRows(target, path);
      });
  }
}

function isNamed(table: Table, name: string, schema: string | undefined): boolean {
  return table.meta.tableName === name && (schema === undefined || schema === (table.schema ?? 'public'));
}

function unknownPast(name: string, reason: string): StemmaError {
  return new StemmaError('HISTORY_GONE', `The past of ${name} is not known, because ${reason}.`);
}
