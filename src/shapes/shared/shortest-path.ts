import type { Column } from '../../core/metadata/column';
import type { Operation } from '../../core/operation/operation';
import { hidden, raw, sql, type Sql } from '../../core/sql/sql';
import { DISTANCE, walk, type Step } from '../../core/sql/walk';

/** What a shortest path is looked for in. Each step gives the records one link away as `id`, and that link as `link`. */
export interface Network {
  /** The primary key of its records. */
  id: Column;
  onward: Step;
  back: Step;
}

/**
 * A shortest chain of links, in one statement. Two lazy breadth-first walks start from the two ends. Each attempt reads
 * four times as many records of both, until no shorter meeting can exist, one walk runs dry, or `maxDepth` is ruled out.
 */
export async function shortestPath(
  operation: Operation,
  { id, onward, back }: Network,
  { from, to, maxDepth }: { from: string; to: string; maxDepth: number },
): Promise<{ records: string[]; links: string[] } | null> {
  const most = hidden(maxDepth, 'int');
  const firstOf = (name: string, size: Sql): Sql =>
    sql`(select w.id, ${DISTANCE} as distance from ${raw(name)} w limit ${size})`;
  const [nearStart, nearEnd] = [firstOf('from_start', sql`attempt.size`), firstOf('from_end', sql`attempt.size`)];

  // From the meeting point, each step goes to a neighbour that is one link nearer to that end.
  const half = (name: string, walked: string, distance: Sql, step: Step): Sql => sql`
    ${raw(name)}(id, link, remaining) as (
      select id, null::text, ${distance} from meeting where to_start + to_end <= ${most}
      union all
      select nearer.id::${id.sqlType}, nearer.link::text, here.remaining - 1 from ${raw(name)} here
      cross join lateral (
        select * from (${step(sql`here.id`)}) neighbor
        where ((select distances from ${raw(name)}_map) ->> neighbor.id::text)::int = here.remaining - 1
        order by neighbor.link limit 1
      ) nearer
      where here.remaining > 0),
    ${raw(name)}_map as materialized (
      select jsonb_object_agg(id, distance) as distances from ${firstOf(walked, sql`(select size from meeting)`)} seen)`;

  // Every level of a walk but its deepest is complete. So a path that has at most as many links as the complete levels
  // of both walks together cannot have been missed.
  const rows = await operation.rows(sql`
    with recursive
    ${walk('from_start', id.sqlType, id.value(from), onward, most)},
    ${walk('from_end', id.sqlType, id.value(to), back, most)},
    meeting as materialized (
      select attempt.size, best.*
      from (select 4 * (4 ^ n)::bigint as size from generate_series(1, 20) n) attempt
      cross join lateral (select count(*) as records, max(distance) as depth from ${nearStart} seen) a
      cross join lateral (select count(*) as records, max(distance) as depth from ${nearEnd} seen) b
      left join lateral (
        select id, min(to_start) as to_start, min(to_end) as to_end from (
          select id, distance as to_start, null::int as to_end from ${nearStart} seen
          union all
          select id, null, distance from ${nearEnd} seen
        ) seen group by id having count(*) = 2 order by sum(coalesce(to_start, to_end)), id limit 1
      ) best on true
      where least(a.records, b.records) < attempt.size
        or least(best.to_start + best.to_end - 1, ${most}) <= a.depth + b.depth - 2
      limit 1),
    ${half('first_half', 'from_start', sql`to_start`, back)},
    ${half('second_half', 'from_end', sql`to_end`, onward)}
    select id, link, 1 as half, remaining as number from first_half
    union all
    select id, link, 2, -remaining from second_half where link is not null
    order by half, number`);
  return rows.length === 0
    ? null
    : { records: rows.map((row) => row.id!), links: rows.flatMap(({ link }) => link ?? []) };
}
