import type { Guard } from '../../core/engine/declaration';
import { literal, sql } from '../../core/sql/sql';
import { pinnedFunction, type Home } from './guard';

/** What the guards of all declarations share. */
export function supportGuards(home: Home): Guard[] {
  return [pin(home), ...lockTable(home), ...findLoops(home), mergePatch(home), TRIGRAMS, idempotencyTable(home)];
}

/**
 * Fixes a function's search path to the schemas that are on it now. A path such as `"$user", public` would mean other
 * schemas for each role that fires a trigger. Nobody needs the right to call a trigger's function, so that goes too.
 */
function pin(home: Home): Guard {
  return {
    sql: sql`create or replace procedure ${home.shared('stemma_pin')}(target regprocedure) language plpgsql as $stemma$
declare
  home name := (
    select nspname from pg_proc join pg_namespace on pg_namespace.oid = pronamespace
    where pg_proc.oid = ${literal(home.shared('stemma_pin').script())}::regproc);
begin
  execute format('alter function %s set search_path = %s, pg_temp', target, (
    select string_agg(quote_ident(name), ', ') from unnest(home || array_remove(current_schemas(false), home)) name));
  if (select prorettype = 'trigger'::regtype and prosecdef from pg_proc where oid = target) then
    execute format('revoke execute on function %s from public', target);
  end if;
end
$stemma$;`,
  };
}

/**
 * The lock is a row, not an advisory lock: a REPEATABLE READ transaction that would check against an outdated snapshot
 * then fails with a serialization error instead.
 */
function lockTable(home: Home): Guard[] {
  const name = home.shared('stemma_lock');
  return [
    {
      sql: sql`create table if not exists ${name} (name text primary key, holder xid8 not null) with (fillfactor = 10);`,
    },
    pinnedFunction(
      home,
      name,
      { lock_name: 'text' },
      sql`returns void language plpgsql as $stemma$
begin
  insert into stemma_lock as held values (lock_name, pg_current_xact_id())
  on conflict (name) do update set holder = excluded.holder where held.holder <> excluded.holder;
end
$stemma$`,
    ),
    pinnedFunction(
      home,
      home.shared('stemma_take_lock'),
      {},
      sql`returns trigger language plpgsql security definer as $stemma$
begin
  perform stemma_lock(tg_argv[0]);
  return null;
end
$stemma$`,
    ),
  ];
}

/** A depth-first search over numbered records, linear in the links. Each loop is listed from parent to child. */
function findLoops(home: Home): Guard[] {
  return [
    {
      sql: sql`create or replace function ${home.shared('stemma_find_loops')}(parents text[], children text[], most integer)
returns setof text[] language plpgsql strict set enable_nestloop = off set jit = off as $stemma$
declare
  ids text[];
  edge_child integer[];
  edge_parent integer[];
  next_edge integer[];
  stack integer[] := '{}';
  -- 0 before a record's visit, its place on the stack during it, -1 afterwards.
  place integer[];
  top integer;
  here integer;
  edge integer;
  above integer;
begin
  ids := array(select distinct id collate "C" from unnest(children) id);
  select array_agg(c.n order by c.n, p.n), array_agg(p.n order by c.n, p.n) into edge_child, edge_parent
  from unnest(parents, children) l(parent, child)
  join unnest(ids) with ordinality c(id, n) on c.id = l.child
  join unnest(ids) with ordinality p(id, n) on p.id = l.parent;
  if edge_child is null then return; end if;
  place := array_fill(0, array[cardinality(ids)]);
  next_edge := place;
  for e in reverse cardinality(edge_child)..1 loop next_edge[edge_child[e]] := e; end loop;
  for start in 1..cardinality(ids) loop
    continue when place[start] <> 0;
    top := 1;
    stack[1] := start;
    place[start] := 1;
    while top > 0 loop
      here := stack[top];
      edge := next_edge[here];
      if edge_child[edge] is distinct from here then
        place[here] := -1;
        top := top - 1;
        continue;
      end if;
      next_edge[here] := edge + 1;
      above := edge_parent[edge];
      if place[above] = 0 then
        top := top + 1;
        stack[top] := above;
        place[above] := top;
      elsif place[above] > 0 then
        return next array(select ids[stack[i]] from generate_series(top, place[above], -1) i);
        most := most - 1;
        if most = 0 then return; end if;
      end if;
    end loop;
  end loop;
end
$stemma$;`,
    },
    {
      sql: sql`create or replace function ${home.shared('stemma_refuse_loop')}(type text, ids text[], names text[])
returns void language plpgsql strict as $stemma$
begin
  raise check_violation using
    message = format('%s records cannot form a loop: %s', type,
      array_to_string(names[1:50] || case when cardinality(names) > 50 then array['...'] end || names[1], ' > ')),
    constraint = 'stemma_no_loop',
    detail = json_build_object('type', type, 'ids', ids, 'names', names);
end
$stemma$;`,
    },
  ];
}

/** A JSON merge patch, as RFC 7396 defines it. */
function mergePatch(home: Home): Guard {
  return pinnedFunction(
    home,
    home.shared('stemma_merge_patch'),
    { target: 'jsonb', patch: 'jsonb' },
    sql`returns jsonb language plpgsql immutable as $stemma$
begin
  if jsonb_typeof(patch) <> 'object' then return patch; end if;
  if jsonb_typeof(target) is distinct from 'object' then target := '{}'; end if;
  return (
    select target - coalesce(array_agg(key), '{}')
      || coalesce(jsonb_object_agg(key, stemma_merge_patch(target -> key, value)) filter (where value <> 'null'), '{}')
    from jsonb_each(patch));
end
$stemma$`,
  );
}

/** Name search works without the extension, only slower. */
const TRIGRAMS: Guard = {
  sql: sql`do $stemma$ begin
  create extension if not exists pg_trgm;
exception when insufficient_privilege or undefined_file or feature_not_supported then
  raise notice 'pg_trgm is not available, so searches by name will not use an index';
end $stemma$;`,
};

function idempotencyTable(home: Home): Guard {
  const table = home.shared('stemma_idempotency');
  return {
    sql: sql`create table if not exists ${table} (
  key text primary key,
  fingerprint text not null,
  response text,
  created_at timestamptz not null default now()
);
create index if not exists stemma_idempotency_created_at on ${table} (created_at);`,
  };
}
