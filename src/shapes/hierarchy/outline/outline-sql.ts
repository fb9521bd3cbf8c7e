import { OWNER } from '../../../core/lists/list';
import type { Column } from '../../../core/metadata/column';
import { Sets } from '../../../core/questions/where';
import { allOf, hidden, join, literal, NULL, optional, raw, sql, TRUE, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { DISTANCE, walk, type Step } from '../../../core/sql/walk';
import { stepUp } from '../reads/steps';
import { parentOrder } from '../shape';
import type { OutlinePlace } from './outline-cursor';
import type { OutlineRequest } from './outline-request';
import { SiblingQueries, type SiblingSearch } from './sibling-queries';

// A depth-first walk as a recursive query that adds one row at a time: the first child of the last row, or else its
// next sibling, or else its parent once more, which is not listed. PostgreSQL runs it only as far as the page reads.
//
// A row does not carry its path, which would cost the depth for each row. The way back up is in the links, except at a
// fork: a record with several parents. So a row carries only the forks above it, and the top of its path counts as one.
// That also ends loops, since a path can come back only to its top or to a record that has a second parent.
// The path above a cursor is known from the start, so it is looked up in a map, and rows carry only the page's own forks.

/** One row of the walk. Inside a move, the row before is `s`. */
interface WalkRow {
  id: Sql;
  parent: Sql;
  depth: Sql;
  keys: Sql;
  /** Whether it is an entry of the page. */
  listed: Sql;
  /** Whether its children are still to come. */
  opens: Sql;
  /** On a first child: which of its own parents the parent stands under, counted from 0. */
  parent_index: Sql;
  /** The forks above it, nearest first, and the parent that each stands under. */
  fork_ids: Sql;
  fork_parents: Sql;
  /** How many of the records above it, from the top, are those above the cursor. */
  inherited: Sql;
  /** In a sorted outline: siblings of this row or of those above it that are known to come next, and their depths. */
  queued_ids: Sql;
  queued_depths: Sql;
  /** On the row of a cursor: the records above it as JSON, from the top, each as its id, keys and parent's index. */
  trail: Sql;
}

/** A sorted outline reads all of a parent's children each time that it has used up this many entries. */
const MOST_QUEUED = 1000;

const EMPTY = sql`'{}'`;
const FALSE = sql`false`;

/** One owner's page. Its rows have the depth, id, keys, parent's index and trail of the walk, and then the columns. */
export class OutlineSql {
  private readonly sets: Sets;
  private readonly siblings: SiblingQueries;
  private readonly up: Step;
  private readonly types: Record<keyof WalkRow, Sql>;
  private readonly queueSize: Sql;
  private readonly maxDepth: Sql | undefined;

  constructor(
    private readonly request: OutlineRequest,
    private readonly view: View,
    /** The number of entries to fetch. */
    private readonly entries: number,
    private readonly after: OutlinePlace | undefined,
  ) {
    const { shape, maxDepth } = request;
    this.sets = new Sets(view);
    this.siblings = new SiblingQueries(request, this.sets);
    const up: Step = (id) => sql`${stepUp(shape, view)(id)} order by ${parentOrder(shape).of('l')}`;
    this.up = up;
    this.queueSize = hidden(Math.min(entries + 1, MOST_QUEUED), 'int');
    this.maxDepth = maxDepth === undefined ? undefined : hidden(maxDepth, 'int');
    const [id, ids, int, flag, json] = [
      shape.node.id.sqlType,
      sql`${shape.node.id.sqlType}[]`,
      ...['int', 'boolean', 'jsonb'].map(raw),
    ];
    this.types = {
      ...{ id, parent: id, depth: int, keys: json, listed: flag, opens: flag, parent_index: int },
      ...{ fork_ids: ids, fork_parents: ids, inherited: int, queued_ids: ids, queued_depths: sql`int[]`, trail: json },
    };
  }

  /** With `after`, the first row stands for that place and is no entry. */
  page(columns: Column[]): Sql {
    const { after } = this;
    const { node } = this.request.shape;
    const moves = [this.toFirstChild(), ...this.toNextSibling(), this.toParent()];
    const steps = sql`steps(${join(Object.keys(this.types).map(raw))}) as (
      (${after ? this.startAt(after) : this.start()})
      union all
      select move.* from steps s cross join lateral ((${join(moves, ') union all (')}) limit 1) move)`;
    return sql`
      with recursive ${join([...this.sets.ctes, ...(after ? this.pathAbove(after) : []), steps])}
      select entry.*, r.* from (
        select depth, id, keys, parent_index, trail from steps
        where listed or trail is not null limit ${hidden(this.entries + Number(!!after), 'bigint')}
      ) entry left join lateral (
        select ${join(columns.map((column, index) => sql`${column.of('r')} as ${raw(`column_${index}`)}`))}
        from ${this.view.from(node)} r where ${node.id.of('r')} = entry.id offset 0
      ) r on true`;
  }

  /** A select list. By default the row is an entry, with the parent, depth, forks and queue of `s`. */
  private row(given: Partial<WalkRow>): Sql {
    const values: Partial<WalkRow> = { listed: TRUE, opens: TRUE, parent_index: NULL, trail: NULL, ...given };
    const cast = ([name, type]: [string, Sql]): Sql =>
      sql`(${values[name as keyof WalkRow] ?? raw(`s.${name}`)})::${type}`;
    return join(Object.entries(this.types).map(cast));
  }

  private start(): Sql {
    const { fork_ids: ids } = this.types;
    const top = sql`(
      select null as parent, 0 as depth, 0 as inherited, ${EMPTY}::${ids} as fork_ids, ${EMPTY}::${ids} as fork_parents,
        ${EMPTY}::${ids} as queued_ids, ${EMPTY}::int[] as queued_depths) s`;
    if (!this.request.roots) return sql`select ${this.row({ id: OWNER, keys: sql`'[]'` })} from ${top}`;
    return sql`select root.* from ${top} cross join lateral (${this.toSibling({ of: 'roots', when: TRUE }, {})}) root`;
  }

  /** The entry's children follow only if it still stands where it stood. Otherwise its next sibling does. */
  private startAt(place: OutlinePlace): Sql {
    const { id: key } = this.request.shape.node;
    const [id, parent, keys] = [
      key.value(place.id),
      key.value(place.parent),
      hidden(JSON.stringify(place.keys), 'jsonb'),
    ];
    const depth = hidden(place.depth, 'int');
    const isOwner = place.depth === 0 && !this.request.roots;
    const opens = isOwner ? TRUE : allOf(sql`${this.keysAt(depth, parent, id)} = ${keys}`, this.siblings.passes(id));

    const trail = sql`(
      select coalesce(jsonb_agg(jsonb_build_array(id::text, keys::text, parent_index) order by depth), '[]') from above)`;
    return sql`select ${this.row({
      ...{ id, parent, depth, keys, listed: FALSE, opens, trail, queued_ids: EMPTY, queued_depths: EMPTY },
      ...{ fork_ids: EMPTY, fork_parents: EMPTY, inherited: depth },
    })}`;
  }

  /** The CTE `above`: the path from a place's parent up to the top, along primary parents and the place's detours. */
  private pathAbove(place: OutlinePlace): Sql[] {
    const { id } = this.request.shape.node;
    const lowest = hidden(place.depth - 1, 'int');
    const detours = Object.fromEntries(place.detours.split(',').map((detour) => detour.split(':') as [string, string]));
    const index = sql`coalesce((${hidden(detours, 'jsonb')} ->> (${lowest} - ${DISTANCE})::text)::int, 0)`;
    const step: Step = (from) => sql`select id from (${this.up(from)} offset ${index} limit 1) chosen`;
    return [
      walk('upward', id.sqlType, id.value(place.parent), step, lowest),
      sql`above as materialized (
        select *, ${this.keysAt(sql`path.depth`, sql`path.parent`, sql`path.id`)} as keys,
          ${parentIndex(sql`path.parents`, sql`path.parent`)} as parent_index
        from (
          select w.id, ${lowest} - ${DISTANCE} as depth, lead(w.id) over (order by ${DISTANCE}) as parent,
            ${this.parentsOf(sql`w.id`)} as parents
          from upward w where w.id is not null offset 0
        ) path)`,
      sql`above_map as materialized (
        select jsonb_object_agg(id, jsonb_build_object('depth', depth, 'parent', parent::text)) as map from above)`,
    ];
  }

  private toFirstChild(): Sql {
    const when = allOf(sql`s.opens`, this.maxDepth && sql`s.depth < ${this.maxDepth}`);
    const pushed = (value: Sql, stack: Sql): Sql =>
      sql`case when s.depth = 0 or cardinality(found.parents) > 1 then array_prepend(${value}, ${stack}) else ${stack} end`;
    return this.toSibling(
      { of: sql`s.id`, when, only: (id) => allOf(sql`${id} <> s.id`, this.isNotAbove(id)) },
      {
        ...{ parent: sql`s.id`, depth: sql`s.depth + 1`, parent_index: parentIndex(sql`found.parents`, sql`s.parent`) },
        ...{ fork_ids: pushed(sql`s.id`, sql`s.fork_ids`), fork_parents: pushed(sql`s.parent`, sql`s.fork_parents`) },
      },
      sql`${this.parentsOf(sql`s.id`)} as parents`,
    );
  }

  private toNextSibling(): Sql[] {
    const after = sql`s.keys`;
    const when = allOf(sql`s.depth > 0`, this.maxDepth && sql`s.depth <= ${this.maxDepth}`);
    const fromQueue = sql`select ${this.row({
      ...{ id: sql`s.queued_ids[1]`, keys: this.keysAt(sql`s.depth`, sql`s.parent`, sql`s.queued_ids[1]`) },
      ...{ queued_ids: sql`s.queued_ids[2:]`, queued_depths: sql`s.queued_depths[2:]` },
    })} where s.queued_depths[1] = s.depth`;
    return [
      ...(this.siblings.isSorted ? [fromQueue] : []),
      this.toSibling({ of: sql`s.parent`, when, after, only: (id) => this.isNotAbove(id) }, {}),
      ...(this.request.roots ? [this.toSibling({ of: 'roots', when: sql`s.depth = 0`, after }, {})] : []),
    ];
  }

  /** A move to the first sibling that a search finds. `more` becomes a column of `found`, if there is such a sibling. */
  private toSibling(search: SiblingSearch, changes: Partial<WalkRow>, more?: Sql): Sql {
    const { siblings, queueSize } = this;
    const found = (query: Sql): Sql => sql`(select ${join([sql`*`, more])} from (${query}) found offset 0) found`;
    if (!siblings.isSorted) {
      return sql`select ${this.row({ ...changes, id: sql`found.id`, keys: sql`found.keys` })}
        from ${found(siblings.first(search))}`;
    }
    // What falls off the end of the queue is found again by a later search.
    const depths = sql`array_fill(${changes.depth ?? sql`s.depth`}, array[cardinality(found.ids) - 1])`;
    const row = this.row({
      ...changes,
      ...{ id: sql`found.ids[1]`, keys: siblings.keysOf(search.of, sql`found.ids[1]`) },
      queued_ids: sql`(found.ids[2:] || s.queued_ids)[:${queueSize}]`,
      queued_depths: sql`(${depths} || s.queued_depths)[:${queueSize}]`,
    });
    const sorted = sql`select * from (select ${siblings.firstSorted(search, queueSize)} as ids offset 0) sorted`;
    return sql`select ${row} from ${found(sql`${sorted} where cardinality(ids) > 0`)}`;
  }

  /** An owner has no siblings to go on with, so its outline ends below it. */
  private toParent(): Sql {
    const atFork = sql`s.fork_ids[1] = s.parent`;
    const popped = (stack: Sql): Sql => sql`case when ${atFork} then ${stack}[2:] else ${stack} end`;
    const row = this.row({
      ...{ id: sql`s.parent`, parent: sql`higher.id`, depth: sql`s.depth - 1`, listed: FALSE, opens: FALSE },
      keys: this.keysAt(sql`s.depth - 1`, sql`higher.id`, sql`s.parent`),
      ...{ fork_ids: popped(sql`s.fork_ids`), fork_parents: popped(sql`s.fork_parents`) },
      inherited: sql`least(s.inherited, s.depth - 1)`,
    });
    const aboveCursor =
      this.after && sql`when s.depth <= s.inherited then ${inMap(sql`s.parent`, 'parent')}::${this.types.id}`;
    return sql`
      select ${row} from (
        select case ${optional(aboveCursor)}
          when ${atFork} then s.fork_parents[1]
          else (${this.up(sql`s.parent`)} limit 1) end as id
        where s.depth > ${literal(this.request.roots ? 0 : 1)} and s.parent is not null offset 0
      ) higher`;
  }

  /** A condition that a record is not on the path above `s`, where entering it would close a loop. */
  private isNotAbove(id: Sql): Sql {
    return allOf(
      sql`${id} <> all(s.fork_ids)`,
      this.after && sql`coalesce(${inMap(id, 'depth')}::int >= s.inherited, true)`,
    );
  }

  private keysAt(depth: Sql, parent: Sql, id: Sql): Sql {
    const atTop = this.request.roots ? this.siblings.keysOf('roots', id) : sql`'[]'::jsonb`;
    return sql`(case when ${depth} = 0 then ${atTop} else ${this.siblings.keysOf(parent, id)} end)`;
  }

  /** An array of a record's parents in their order. With a foreign key no record is a fork, so it is not read. */
  private parentsOf(id: Sql): Sql {
    return sql`${this.request.shape.inline ? EMPTY : sql`array(${this.up(id)})`}::${this.types.fork_ids}`;
  }
}

/** What the path above the cursor says of a record, as text. It is null for any other record. */
function inMap(id: Sql, fact: 'depth' | 'parent'): Sql {
  return sql`((select map from above_map) -> ${id}::text ->> ${literal(fact)})`;
}

function parentIndex(parents: Sql, parent: Sql): Sql {
  return sql`coalesce(array_position(${parents}, ${parent}) - 1, 0)`;
}
