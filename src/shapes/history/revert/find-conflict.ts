import { StemmaError } from '../../../core/errors/stemma-error';
import type { Operation } from '../../../core/operation/operation';
import { allOf, anyOf, hidden, identifier, join, literal, NULL, raw, sql, type Sql } from '../../../core/sql/sql';
import { mayNot } from '../../shared/change-rows';
import { COMMIT_ID } from '../commits/commit-id';
import { plainId, ROOT_ROW } from '../history-source';
import { isInCommit, type TableHistory } from '../past/table-history';
import type { ForeignKey, TableConstraints } from './table-constraints';
import { BECAME, EITHER, WAS, type TableUndo } from './table-undo';

/** What a later commit did that stands in the way. */
const OBSTACLES = {
  changed: 'changed the same values',
  linked: 'added something that refers to a record which the revert would delete',
  deleted: 'deleted a record that the revert would link to',
  rival: 'made a link that takes the place of one which the revert would restore',
};

/** A query over `net` with a row for each such obstacle, whose only column is the number of the commit to blame. */
type Search = [keyof typeof OBSTACLES | 'unrecorded', Sql];

/** Looks for the later work that a revert would overwrite or lose. The rows that it changes must be locked. */
export class ConflictFinder {
  private readonly cancelled: Sql;

  constructor(
    private readonly operation: Operation,
    private readonly undos: TableUndo[],
    private readonly constraints: TableConstraints,
    cancelled: string[],
  ) {
    this.cancelled = hidden(cancelled, 'bigint[]');
  }

  /** Fails with VERSION_CONFLICT if there is any. */
  async refuse(undo: TableUndo): Promise<void> {
    const { history, counts } = undo;
    const { foreignKeys, uniques } = this.constraints;
    const restores = counts.updated + counts.deleted > 0;
    const searches: Search[] = [
      this.changedSince(undo),
      ...foreignKeys
        .filter(({ to }) => to.history === history && counts.created > 0)
        .map((key) => this.referrers(undo, key)),
      ...foreignKeys
        .filter(({ from }) => from.history === history && restores)
        .flatMap((key) => this.lostTargets(undo, key)),
      ...foreignKeys
        .filter(({ from, to }) => to.history === history && from.history && undo.changesMarks)
        .map((key) => this.laterReferrers(undo, key)),
      ...uniques
        .filter((unique) => unique.history === history && restores)
        .flatMap(({ columns }) => this.rivals(undo, columns)),
    ];
    const firstOfEach = searches.map(
      ([kind, query]) => sql`(select ${literal(kind)}, * from (${query} limit 1) first)`,
    );
    const [found] = await this.operation.rows<{ kind: Search[0]; commit: string | null }>(sql`
      with net as materialized (${undo.net})
      select found.kind, (select ${COMMIT_ID} from ${history.catalog.shared('stemma_commit')} c where c.id = found.number) as commit
      from (${join(firstOfEach, ' union all ')}) found(kind, number) limit 1`);
    if (!found) return;
    const { kind, commit } = found;
    if (kind === 'unrecorded') {
      const name = history.table.type.name ?? history.table.name;
      throw new StemmaError('IN_USE', `Rows that have no history refer to a ${name} that the revert would delete.`);
    }
    // Row-level security makes a hidden row look like one that is gone, though no commit has deleted it.
    if (commit === null && (await this.operation.view()).hasRules) throw mayNot(history.table, 'update');
    const culprit = commit === null ? 'A later write' : `The later commit ${commit}`;
    throw new StemmaError(
      'VERSION_CONFLICT',
      `${culprit} ${OBSTACLES[kind]}.${commit ? ' Revert that one first.' : ''}`,
      {
        commit,
      },
    );
  }

  /** The number of the last commit that still stands and has a change `later` that meets `where`. */
  private blame(history: TableHistory, where: Sql): Sql {
    return sql`(
      select later.commit_id from ${history.changes} later
      where ${where} and later.action <> ${ROOT_ROW} and later.commit_id <> ${this.undos[0].commit}
        and later.commit_id <> all(${this.cancelled}::bigint[])
      order by later.id + 0 desc limit 1)`;
  }

  /** History tells who changed a value. Today's rows are compared too, since a write may have gone past the triggers. */
  private changedSince(undo: TableUndo): Search {
    const { history } = undo;
    const isLater = sql`${history.isChangeOfVersion('later', sql`net.node`, EITHER)} and later.id > net.last_change`;
    const clashes = sql`(later.before is null or later.after is null or ${undo.clashes(sql`later.before`, sql`later.after`, 'with positions')})`;
    // A time is written in the zone of whoever wrote it, so that version is spelled anew before it is compared.
    const expected = sql`case when to_jsonb(l.*) <> ${BECAME} then to_jsonb(jsonb_populate_record(l.*, ${BECAME})) end`;
    const differsToday = sql`case
      when today.version is null then ${BECAME} is not null and not ${undo.isRootRow(BECAME)}
      else ${BECAME} is null or (today.expected is not null and ${undo.clashes(sql`today.expected`, sql`today.version`, 'without positions')})
      end`;
    return [
      'changed',
      sql`
        select coalesce(standing.number, ${this.blame(history, isLater)})
        from net
        cross join lateral (select ${this.blame(history, allOf(isLater, clashes))} as number offset 0) standing
        left join lateral (${undo.today(sql`to_jsonb(l.*) as version, ${expected} as expected`)}) today on true
        where not (${undo.isRootRow(EITHER)} and (${WAS} is null or ${BECAME} is null))
          and (standing.number is not null or ${differsToday})`,
    ];
  }

  /** Rows that point at a row which the revert deletes, and which it would not take away with it. */
  private referrers({ history }: TableUndo, { from, to, type }: ForeignKey): Search {
    const own = this.undos.find((undo) => undo.history === from.history);
    const rootShape = from.history?.rootShape;
    const columns = [{ fieldName: from.column, type }, ...(rootShape ? [rootShape.parent] : [])];
    const stays = allOf(
      sql`r.${identifier(from.column)} = (${BECAME} ->> ${literal(to.column)})::${raw(type)}`,
      rootShape && sql`r.${rootShape.parent.sql} is not null`,
      own && sql`not ${own.gave('r', columns)}`,
    );
    const madeIt = sql`later.before -> ${literal(from.column)} is distinct from later.after -> ${literal(from.column)}`;
    const culprit = from.history
      ? this.blame(from.history, allOf(from.history.isChangeOfRow('later', 'r'), !rootShape && madeIt))
      : sql`${NULL}::bigint`;
    // A link that got another end counts as one row deleted and one created, which share their primary key.
    const isGone =
      history.sources[0].isOwnNode &&
      history.identity.length > 1 &&
      sql`not exists (
      select from ${history.changes} own where own.node = net.node and ${isInCommit('own', this.undos[0].commit)} and own.after is null offset 0)`;
    return [
      from.history ? 'linked' : 'unrecorded',
      sql`
        select found.* from net cross join lateral (select ${culprit} from ${from.table} r where ${stays} limit 1) found
        where ${allOf(sql`${WAS} is null`, isGone)}`,
    ];
  }

  /** A soft delete leaves the rows that point at its record, so only those that came to do so later are in its way. */
  private laterReferrers(undo: TableUndo, { from, to, type }: ForeignKey): Search {
    const [history, column] = [from.history!, literal(from.column)];
    const cameLater = sql`${history.isChangeOfRow('later', 'r')} and later.id > net.last_change
      and later.before -> ${column} is distinct from later.after -> ${column}`;
    const refers = allOf(
      sql`r.${identifier(from.column)} = (${BECAME} ->> ${literal(to.column)})::${raw(type)}`,
      history.table.softDelete?.isLive('r'),
    );
    return [
      'linked',
      sql`
        select found.number from net
        cross join lateral (select ${this.blame(history, cameLater)} as number from ${from.table} r where ${refers} offset 0) found
        where ${undo.changesMark('on')} and found.number is not null`,
    ];
  }

  /** Restored references to records that are gone, unless the revert brings those back too. */
  private lostTargets(undo: TableUndo, { from, to, type }: ForeignKey): Search[] {
    const target = to.history!;
    if (target.subject.table !== target.table || to.column !== target.table.id.fieldName) return [];
    const id = sql`(${WAS} ->> ${literal(from.column)})`;
    const deletion = (alias: string): Sql =>
      sql`${raw(alias)}.node = ${plainId(target.table, id)} and ${target.isOwn(alias)} and ${raw(alias)}.after is null`;
    const stayedDeleted = sql`not exists (
      select from ${target.changes} newer
      where newer.node = later.node and ${target.isOwn('newer')} and newer.id > later.id and newer.after is not null
        and newer.commit_id <> all(${this.cancelled}::bigint[]) offset 0)`;
    return [
      [
        'deleted',
        sql`
          select ${this.blame(target, allOf(deletion('later'), stayedDeleted))} from net
          where ${undo.restores(from.column)} and ${id} is not null
            and not exists (select from ${target.changes} own where ${deletion('own')} and ${isInCommit('own', undo.commit)} offset 0)
            and not exists (select from ${target.table.sql} r where r.${target.table.id.sql} = ${id}::${raw(type)} offset 0)`,
      ],
      ...(target.table.softDelete ? [this.markedTargets(undo, target, from.column, type)] : []),
    ];
  }

  /** The same for records that a later commit has soft-deleted, also where the row that points at them is merely unmarked. */
  private markedTargets(undo: TableUndo, target: TableHistory, column: string, type: string): Search {
    const { table } = target;
    const markedLater = sql`${target.isChangeOfRow('later', 'r')} and later.id > net.last_change
      and ${target.isLive(sql`later.before`)} and not (${target.isLive(sql`later.after`)})`;
    return [
      'deleted',
      sql`
        select found.number from net cross join lateral (
          select ${this.blame(target, markedLater)} as number from ${table.sql} r
          where r.${table.id.sql} = (${WAS} ->> ${literal(column)})::${raw(type)} and not (${table.softDelete!.isLive('r')}) offset 0
        ) found
        where ${anyOf(undo.restores(column), undo.changesMarks && undo.changesMark('off'))} and found.number is not null`,
    ];
  }

  /** Links that were made anew between the same ends. A taken key is left to its index, which says so more plainly. */
  private rivals(undo: TableUndo, names: string[]): Search[] {
    const { history } = undo;
    const columns = [...history.table.columns.values()].filter(
      (column) =>
        names.includes(column.fieldName) &&
        (column.isReference || history.shapes.some(({ parent }) => parent === column)),
    );
    if (columns.length < names.length) return [];
    const isRival = allOf(
      ...columns.map((column) => sql`${column.of('r')} = (${WAS} ->> ${literal(column.fieldName)})::${column.sqlType}`),
      sql`not ${undo.gave('r', columns)}`,
    );
    return [
      [
        'rival',
        sql`
          select found.* from net cross join lateral (
            select ${this.blame(history, history.isChangeOfRow('later', 'r'))} from ${history.table.sql} r where ${isRival} limit 1
          ) found
          where ${join(
            names.map((name) => undo.restores(name)),
            ' or ',
          )}`,
      ],
    ];
  }
}
