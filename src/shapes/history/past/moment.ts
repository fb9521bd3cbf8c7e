import { StemmaError } from '../../../core/errors/stemma-error';
import type { Catalog } from '../../../core/metadata/catalog';
import type { AsOf } from '../../../core/operation/as-of';
import type { RowReader } from '../../../core/sql/row-reader';
import { hidden, raw, sql, type Sql } from '../../../core/sql/sql';
import { commitGone, isCommit, prunedCommit } from '../commits/commit-id';

/** A point between two commits. */
export interface Moment {
  /** That of the last commit before it, or 0. */
  position: string;
  /** The same for two moments only if they give the same SQL. */
  key: string;
  /** The sources whose history had begun. */
  recorded: Set<string>;
  /** A condition that the change `alias` was committed after it. */
  isLater(alias: string): Sql;
}

/** Most commits end within this many numbers of their start. The few that took longer are found by their own index. */
const USUAL_LAG = sql`300`;

export async function findMoment(reader: RowReader, catalog: Catalog, asOf: AsOf, steady: boolean): Promise<Moment> {
  const commits = catalog.shared('stemma_commit');
  // Clients see times to the millisecond, and the time that they were given for a commit must include that commit.
  const end = 'time' in asOf ? sql`${hidden(asOf.time, 'timestamptz')} + interval '999 microseconds'` : sql`c.at`;
  const wanted = 'time' in asOf ? sql`c.at <= ${end} order by c.at desc, c.position desc` : isCommit(asOf.commit);
  const [{ id, position, pruned, recorded, overlapping }] = await reader.rows(sql`
    select c.id, c.position, ${prunedCommit(catalog)} as pruned,
      (select json_agg(source) from ${catalog.shared('stemma_history_start')} start where start.at <= ${end}) as recorded,
      (
        select string_agg(id::text, ',' order by id) from (
          select id, position from ${commits} where id >= c.position - ${USUAL_LAG} and id < c.position
          union
          select id, position from ${commits} where position - id > ${USUAL_LAG}
        ) begun where begun.id < c.position and begun.position > c.position
      ) as overlapping
    from (select) one left join (select * from ${commits} c where ${wanted} limit 1) c on true`);
  if ('commit' in asOf && (id === null || id === pruned)) throw commitGone(asOf.commit);
  if (id === null && pruned !== null) throw new StemmaError('HISTORY_GONE', 'The history of that time was pruned.');

  // Ids and positions come from one sequence. So a commit is later if its id is past the position, or if it had begun
  // by then and not ended. Where commits can appear between statements, each one's position must be looked up instead.
  const last = hidden(position ?? '0', 'bigint');
  const begun = overlapping?.split(',');
  const [first, all] = begun ? [hidden(begun[0], 'bigint'), hidden(begun, 'bigint[]')] : [];
  const isLater = (alias: string): Sql => {
    const commit = sql`${raw(alias)}.commit_id`;
    if (!steady) return sql`(select made.position from ${commits} made where made.id = ${commit}) > ${last}`;
    if (!begun) return sql`${commit} > ${last}`;
    return sql`${commit} >= ${first} and (${commit} > ${last} or ${commit} = any(${all}::bigint[]))`;
  };
  const key = JSON.stringify([position, overlapping, recorded, steady]);
  return { position: position ?? '0', key, recorded: new Set(JSON.parse(recorded ?? '[]') as string[]), isLater };
}
