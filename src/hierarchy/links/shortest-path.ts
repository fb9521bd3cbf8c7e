import type { Operation } from '../../graph/operation';
import { Parameters } from '../../graph/sql';
import { distance, walk } from '../sql/walk';
import type { LinkShape } from './link-shape';
import { acrossLinks, sidesOf, type LinkSelection, type Side } from './sides';

/**
 * A shortest chain of links, in one statement. Two lazy breadth-first walks start from the two ends. Each attempt reads
 * four times as many records of both, until they meet provably soonest, one runs dry, or `maxDepth` is ruled out.
 */
export async function shortestPath(
  operation: Operation,
  shape: LinkShape,
  { from, to, selection, maxDepth }: { from: string; to: string; selection: LinkSelection; maxDepth: number },
): Promise<{ records: string[]; links: string[] } | null> {
  const view = await operation.view();
  const parameters = new Parameters();
  const type = shape.from.table.id.type;
  const most = parameters.hidden(maxDepth, 'int');
  const onward = sidesOf(shape, selection, parameters, view);
  const back = sidesOf(shape, { outgoing: selection.incoming, incoming: selection.outgoing }, parameters, view);
  const read = (name: string, size: string): string =>
    `(select w.id, ${distance('w')} as distance from ${name} w limit ${size})`;
  const extent = (name: string): string =>
    `(select count(*) as records, max(distance) as depth from ${read(name, 'attempt.size')} r)`;

  // Every level before a walk's deepest is complete, so no path of a.depth + b.depth - 2 links or fewer can be missed.
  const meeting = `meeting as materialized (
    select attempt.size, best.* from (select 4 * (4 ^ n)::bigint as size from generate_series(1, 20) n) attempt
    cross join lateral ${extent('from_start')} a cross join lateral ${extent('from_end')} b
    left join lateral (
      select id, min(to_start) as to_start, min(to_end) as to_end from (
        select id, distance as to_start, null::int as to_end from ${read('from_start', 'attempt.size')} r
        union all select id, null, distance from ${read('from_end', 'attempt.size')} r
      ) seen group by id having count(*) = 2 order by sum(coalesce(to_start, to_end)), id limit 1
    ) best on true
    where least(a.records, b.records) < attempt.size or least(best.to_start + best.to_end - 1, ${most}) <= a.depth + b.depth - 2
    limit 1)`;
  // From the meeting point, each step goes to a neighbour that is one link nearer to that end.
  const trace = (
    name: string,
    walked: string,
    remaining: string,
    sides: Side[],
  ): string => `${name}(id, link, remaining) as (
    select id, null::text, ${remaining} from meeting where to_start + to_end <= ${most}
    union all
    select n.id::${type}, n.link::text, t.remaining - 1 from ${name} t cross join lateral (
      select * from (${acrossLinks(sides, 't.id', `, link.${shape.table.id.sql} as link`)}) n
      where ((select distances from ${name}_map) ->> n.id::text)::int = t.remaining - 1 order by n.link limit 1
    ) n where t.remaining > 0
  ), ${name}_map as materialized (select jsonb_object_agg(id, distance) as distances from ${read(walked, '(select size from meeting)')} r)`;

  const text = `with recursive
    ${walk('from_start', type, parameters.hidden(from, type), (id) => acrossLinks(onward, id), most)},
    ${walk('from_end', type, parameters.hidden(to, type), (id) => acrossLinks(back, id), most)},
    ${meeting}, ${trace('first_half', 'from_start', 'to_start', back)}, ${trace('second_half', 'from_end', 'to_end', onward)}
    select id, link, 1 as half, remaining as place from first_half
    union all select id, link, 2, -remaining from second_half where link is not null order by half, place`;
  const { rows } = await operation.run(parameters.statement(text));
  return rows.length === 0 ? null : { records: rows.map(([id]) => id!), links: rows.flatMap(([, link]) => link ?? []) };
}
