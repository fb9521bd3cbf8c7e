-- Dumped from database version 15.20 (Debian 15.20-0+deb12u1)
-- Dumped by pg_dump version 15.20 (Debian 15.20-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;

CREATE FUNCTION public.stemma_category_history() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Category', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Category:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where v.before - array['version', 'updated_at']::text[] is distinct from v.after - array['version', 'updated_at']::text[];
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Category', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Category:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after) where v.before - array['version', 'updated_at']::text[] is distinct from v.after - array['version', 'updated_at']::text[];
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Category', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Category:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where v.before - array['version', 'updated_at']::text[] is distinct from v.after - array['version', 'updated_at']::text[];
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Category', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Category:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_category" o offset 0) v(before, after) where v.before - array['version', 'updated_at']::text[] is distinct from v.after - array['version', 'updated_at']::text[];
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_category_link_links_parent_id() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'categoryTree', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank') then 'MOVED' else 'UPDATED' end, 'Category:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Category:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Category:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null else v.before <> v.after end;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'categoryTree', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank') then 'MOVED' else 'UPDATED' end, 'Category:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Category:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Category:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."child_id" = n."child_id" offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null else v.before <> v.after end;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'categoryTree', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank') then 'MOVED' else 'UPDATED' end, 'Category:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Category:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Category:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null else v.before <> v.after end;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'categoryTree', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank') then 'MOVED' else 'UPDATED' end, 'Category:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Category:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Category:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_category_link" o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null else v.before <> v.after end;
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_category_link_parent_id_add_roots() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
#variable_conflict use_variable
declare ids bigint[];
begin
  if tg_op = 'INSERT' then ids := array(select r."id" from new_rows r where not exists (select from "stemma_category_link" l where l."child_id" = r."id" and true offset 0) order by 1);
  else ids := array(select r."id" from "stemma_category" r where not exists (select from "stemma_category_link" l where l."child_id" = r."id" and true offset 0) order by 1);
  end if;
  if cardinality(ids) > 0 then
    perform stemma_lock('stemma_category_link.parent_id');
    insert into "stemma_category_link" ("child_id", "position")
    select u.id, coalesce((select floor(l."position") from "stemma_category_link" l where l."parent_id" is null order by l."position" desc limit 1), 0) + u.n from unnest(ids) with ordinality u(id, n);
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_category_link_parent_id_check() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
#variable_conflict use_variable
declare
  new_parents bigint[];
  new_children bigint[];
  culprits text[];
begin
  if tg_op = 'INSERT' then
    select array_agg(n."parent_id"), array_agg(n."child_id") into new_parents, new_children from (select l."parent_id", l."child_id" from new_rows l where l."parent_id" is not null) n;
  else
    select array_agg(n."parent_id"), array_agg(n."child_id") into new_parents, new_children from (select l."parent_id", l."child_id" from new_rows l where l."parent_id" is not null except select l."parent_id", l."child_id" from old_rows l where l."parent_id" is not null) n;
  end if;
  if new_parents is null then return null; end if;
  perform stemma_lock('stemma_category_link.parent_id');
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) n(parent, child) where exists (select l."child_id" as id from "stemma_category_link" l where l."parent_id" = n.child offset 0)
  ), above(id) as (select id::bigint from (select parent from suspects) start(id) union select s.id::bigint from above w cross join lateral (select l."parent_id" as id from "stemma_category_link" l where l."child_id" = w.id and l."parent_id" is not null offset 0) s)
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (select array_agg(s.id::text) as parents, array_agg(a.id::text) as children from above a cross join lateral (select l."parent_id" as id from "stemma_category_link" l where l."child_id" = a.id and l."parent_id" is not null offset 0) s) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    perform stemma_refuse_loop('Category', culprits, array(select coalesce((select r."name"::text from "stemma_category" r where r."id" = u.id::bigint), u.id::text) from unnest(culprits) u(id)));
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_category_link_parent_id_keep_roots() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
#variable_conflict use_variable
declare ids bigint[];
begin
  if tg_op <> 'DELETE' then
    ids := array(select n."child_id" from new_rows n
      where exists (select from "stemma_category_link" l where l."child_id" = n."child_id" and l."parent_id" is null offset 0) and exists (select from "stemma_category_link" l where l."child_id" = n."child_id" and l."parent_id" is not null offset 0));
    if cardinality(ids) > 0 then delete from "stemma_category_link" l where l."child_id" = any(ids) and l."parent_id" is null; end if;
  end if;
  if tg_op <> 'INSERT' then
    ids := array(select o."child_id" from old_rows o
      where not exists (select from "stemma_category_link" l where l."child_id" = o."child_id" and true offset 0) and exists (select from "stemma_category" r where r."id" = o."child_id" offset 0)
      group by 1 order by min(o."position"), 1);
    if cardinality(ids) > 0 then
    perform stemma_lock('stemma_category_link.parent_id');
    insert into "stemma_category_link" ("child_id", "position")
    select u.id, coalesce((select floor(l."position") from "stemma_category_link" l where l."parent_id" is null order by l."position" desc limit 1), 0) + u.n from unnest(ids) with ordinality u(id, n);
  end if;
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_category_link_parent_id_place() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
#variable_conflict use_variable
begin
  -- A move that sets the position to its old value differs from one that leaves it out only in firing the first trigger.
  if tg_nargs = 1 or current_setting('stemma.position_given', true) = 'on' then
    perform set_config('stemma.position_given', case when tg_nargs = 1 then 'on' else 'off' end, true);
    return new;
  end if;
  perform stemma_lock('stemma_category_link.parent_id');
  new."position" := 1 + case when new."parent_id" is null
    then coalesce((select floor(l."position") from "stemma_category_link" l where l."parent_id" is null order by l."position" desc limit 1), 0)
    else coalesce((select floor(l."position") from "stemma_category_link" l where l."parent_id" = new."parent_id" order by l."position" desc limit 1), 0) end;
  return new;
end
$$;

CREATE FUNCTION public.stemma_category_version() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
#variable_conflict use_variable
begin
  if to_jsonb(new) - array['version', 'updated_at']::text[] <> to_jsonb(old) - array['version', 'updated_at']::text[] then
    new."version" := old."version" + 1;
    new."updated_at" := clock_timestamp();
  end if;
  return new;
end
$$;

CREATE FUNCTION public.stemma_current_commit() RETURNS bigint
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
declare
  commit_id bigint := nullif(current_setting('stemma.commit', true), '');
begin
  if commit_id is null then
    insert into stemma_commit (actor) values (nullif(current_setting('stemma.actor', true), '')) returning id into commit_id;
    perform set_config('stemma.commit', commit_id::text, true);
  end if;
  return commit_id;
end
$$;

CREATE FUNCTION public.stemma_find_loops(parents text[], children text[], most integer) RETURNS SETOF text[]
    LANGUAGE plpgsql STRICT
    SET enable_nestloop TO 'off'
    SET jit TO 'off'
    AS $$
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
$$;

CREATE FUNCTION public.stemma_item_category_links_item_id() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'itemCategories', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' else 'UPDATED' end, 'Item:' || (coalesce(v.after, v.before) ->> 'item_id'), 'Category:' || (coalesce(v.after, v.before) ->> 'category_id'), null, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where v.before is distinct from v.after;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'itemCategories', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' else 'UPDATED' end, 'Item:' || (coalesce(v.after, v.before) ->> 'item_id'), 'Category:' || (coalesce(v.after, v.before) ->> 'category_id'), null, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."item_id" = n."item_id" and o."category_id" = n."category_id" offset 0) v(before, after) where v.before is distinct from v.after;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'itemCategories', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' else 'UPDATED' end, 'Item:' || (coalesce(v.after, v.before) ->> 'item_id'), 'Category:' || (coalesce(v.after, v.before) ->> 'category_id'), null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where v.before is distinct from v.after;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'itemCategories', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' else 'UPDATED' end, 'Item:' || (coalesce(v.after, v.before) ->> 'item_id'), 'Category:' || (coalesce(v.after, v.before) ->> 'category_id'), null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_item_category" o offset 0) v(before, after) where v.before is distinct from v.after;
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_item_history() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Item', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Item:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where v.before - array['version', 'updated_at', 'previous_id']::text[] is distinct from v.after - array['version', 'updated_at', 'previous_id']::text[];
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Item', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Item:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after) where v.before - array['version', 'updated_at', 'previous_id']::text[] is distinct from v.after - array['version', 'updated_at', 'previous_id']::text[];
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Item', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Item:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where v.before - array['version', 'updated_at', 'previous_id']::text[] is distinct from v.after - array['version', 'updated_at', 'previous_id']::text[];
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Item', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Item:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_item" o offset 0) v(before, after) where v.before - array['version', 'updated_at', 'previous_id']::text[] is distinct from v.after - array['version', 'updated_at', 'previous_id']::text[];
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_item_links_previous_id() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'series', case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') then 'MOVED' else 'UPDATED' end, 'Item:' || (coalesce(v.after, v.before) ->> 'id'), 'Item:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Item:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null else (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') end;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'series', case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') then 'MOVED' else 'UPDATED' end, 'Item:' || (coalesce(v.after, v.before) ->> 'id'), 'Item:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Item:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null else (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') end;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'series', case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') then 'MOVED' else 'UPDATED' end, 'Item:' || (coalesce(v.after, v.before) ->> 'id'), 'Item:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Item:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null else (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') end;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'series', case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') then 'MOVED' else 'UPDATED' end, 'Item:' || (coalesce(v.after, v.before) ->> 'id'), 'Item:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Item:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_item" o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null else (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') end;
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_item_previous_id_check() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
#variable_conflict use_variable
declare
  new_parents bigint[];
  new_children bigint[];
  culprits text[];
begin
  if tg_op = 'INSERT' then
    select array_agg(n."previous_id"), array_agg(n."id") into new_parents, new_children from (select l."previous_id", l."id" from new_rows l where l."previous_id" is not null) n;
  else
    select array_agg(n."previous_id"), array_agg(n."id") into new_parents, new_children from (select l."previous_id", l."id" from new_rows l where l."previous_id" is not null except select l."previous_id", l."id" from old_rows l where l."previous_id" is not null) n;
  end if;
  if new_parents is null then return null; end if;
  perform stemma_lock('stemma_item.previous_id');
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) n(parent, child) where exists (select l."id" as id from "stemma_item" l where l."previous_id" = n.child offset 0)
  ), above(id) as (select id::bigint from (select parent from suspects) start(id) union select s.id::bigint from above w cross join lateral (select l."previous_id" as id from "stemma_item" l where l."id" = w.id and l."previous_id" is not null offset 0) s)
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (select array_agg(s.id::text) as parents, array_agg(a.id::text) as children from above a cross join lateral (select l."previous_id" as id from "stemma_item" l where l."id" = a.id and l."previous_id" is not null offset 0) s) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    perform stemma_refuse_loop('Item', culprits, array(select coalesce((select r."name"::text from "stemma_item" r where r."id" = u.id::bigint), u.id::text) from unnest(culprits) u(id)));
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_item_version() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
#variable_conflict use_variable
begin
  if to_jsonb(new) - array['version', 'updated_at', 'previous_id']::text[] <> to_jsonb(old) - array['version', 'updated_at', 'previous_id']::text[] then
    new."version" := old."version" + 1;
    new."updated_at" := clock_timestamp();
  end if;
  return new;
end
$$;

CREATE FUNCTION public.stemma_keep_history() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
  if tg_op = 'DELETE' and current_setting('stemma.pruning', true) = 'on' then return null; end if;
  if tg_op = 'UPDATE' and pg_trigger_depth() > 1 then return null; end if;
  raise insufficient_privilege using message = 'History is append-only. Use stemma prune-history to remove old changes.';
end
$$;

CREATE FUNCTION public.stemma_lock(text) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $_$
begin
  insert into stemma_lock as held values ($1, pg_current_xact_id())
  on conflict (name) do update set holder = excluded.holder where held.holder <> excluded.holder;
end
$_$;

CREATE FUNCTION public.stemma_merge_patch(target jsonb, patch jsonb) RETURNS jsonb
    LANGUAGE plpgsql IMMUTABLE
    SET search_path TO '$user', 'public'
    AS $$
begin
  if jsonb_typeof(patch) <> 'object' then return patch; end if;
  if jsonb_typeof(target) is distinct from 'object' then target := '{}'; end if;
  return (
    select target - coalesce(array_agg(key), '{}') || coalesce(jsonb_object_agg(key, stemma_merge_patch(target -> key, value)) filter (where value <> 'null'), '{}')
    from jsonb_each(patch));
end
$$;

CREATE FUNCTION public.stemma_order_commit() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
begin
  perform pg_advisory_xact_lock(tg_relid::int, 0);
  update stemma_commit set position = default, at = default where id = new.id;
  notify stemma_change;
  return null;
end
$$;

CREATE FUNCTION public.stemma_parent_link_links_parent_id() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'family', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') then 'MOVED' else 'UPDATED' end, 'Person:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Person:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Person:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null else v.before <> v.after end;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'family', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') then 'MOVED' else 'UPDATED' end, 'Person:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Person:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Person:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."child_id" = n."child_id" offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null else v.before <> v.after end;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'family', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') then 'MOVED' else 'UPDATED' end, 'Person:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Person:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Person:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null else v.before <> v.after end;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'family', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') then 'MOVED' else 'UPDATED' end, 'Person:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Person:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Person:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_parent_link" o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null else v.before <> v.after end;
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_parent_link_parent_id_check() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
#variable_conflict use_variable
declare
  new_parents bigint[];
  new_children bigint[];
  culprits text[];
begin
  if tg_op = 'INSERT' then
    select array_agg(n."parent_id"), array_agg(n."child_id") into new_parents, new_children from (select l."parent_id", l."child_id", l."kind" from new_rows l where l."parent_id" is not null) n;
  else
    select array_agg(n."parent_id"), array_agg(n."child_id") into new_parents, new_children from (select l."parent_id", l."child_id", l."kind" from new_rows l where l."parent_id" is not null except select l."parent_id", l."child_id", l."kind" from old_rows l where l."parent_id" is not null) n;
  end if;
  if new_parents is null then return null; end if;
  perform stemma_lock('stemma_parent_link.parent_id');
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) n(parent, child) where exists (select l."child_id" as id from "stemma_parent_link" l where l."parent_id" = n.child offset 0)
  ), above(id) as (select id::bigint from (select parent from suspects) start(id) union select s.id::bigint from above w cross join lateral (select l."parent_id" as id from "stemma_parent_link" l where l."child_id" = w.id and l."parent_id" is not null offset 0) s)
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (select array_agg(s.id::text) as parents, array_agg(a.id::text) as children from above a cross join lateral (select l."parent_id" as id from "stemma_parent_link" l where l."child_id" = a.id and l."parent_id" is not null offset 0) s) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    perform stemma_refuse_loop('Person', culprits, array(select coalesce((select r."name"::text from "stemma_person" r where r."id" = u.id::bigint), u.id::text) from unnest(culprits) u(id)));
  end if;
  select array[n.id::text] into culprits from unnest(new_children) n(id)
  where (select count(*) from "stemma_parent_link" l where l."child_id" = n.id and l."parent_id" is not null and l."kind" = 'BIRTH') > 2 limit 1;
  if culprits is not null then
    raise check_violation using
      message = format('%s cannot have more than 2 such parents', coalesce((select r."name"::text from "stemma_person" r where r."id" = culprits[1]::bigint), culprits[1]::text)),
      constraint = 'stemma_max_parents',
      detail = json_build_object('type', 'Person', 'ids', culprits, 'names', array(select coalesce((select r."name"::text from "stemma_person" r where r."id" = u.id::bigint), u.id::text) from unnest(culprits) u(id)), 'limit', 2);
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_person_history() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Person', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Person:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where v.before - array['version', 'updated_at', 'manager_id']::text[] is distinct from v.after - array['version', 'updated_at', 'manager_id']::text[];
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Person', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Person:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after) where v.before - array['version', 'updated_at', 'manager_id']::text[] is distinct from v.after - array['version', 'updated_at', 'manager_id']::text[];
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Person', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Person:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where v.before - array['version', 'updated_at', 'manager_id']::text[] is distinct from v.after - array['version', 'updated_at', 'manager_id']::text[];
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Person', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Person:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_person" o offset 0) v(before, after) where v.before - array['version', 'updated_at', 'manager_id']::text[] is distinct from v.after - array['version', 'updated_at', 'manager_id']::text[];
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_person_links_manager_id() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'reporting', case when (v.before ->> 'manager_id') is null and (v.after ->> 'manager_id') is not null then 'LINKED' when (v.after ->> 'manager_id') is null and (v.before ->> 'manager_id') is not null then 'UNLINKED' when (v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id') then 'MOVED' else 'UPDATED' end, 'Person:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')), case when (v.before ->> 'manager_id') <> (v.after ->> 'manager_id') then 'Person:' || (v.after ->> 'manager_id') end, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')) is not null else (v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id') end;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'reporting', case when (v.before ->> 'manager_id') is null and (v.after ->> 'manager_id') is not null then 'LINKED' when (v.after ->> 'manager_id') is null and (v.before ->> 'manager_id') is not null then 'UNLINKED' when (v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id') then 'MOVED' else 'UPDATED' end, 'Person:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')), case when (v.before ->> 'manager_id') <> (v.after ->> 'manager_id') then 'Person:' || (v.after ->> 'manager_id') end, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')) is not null else (v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id') end;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'reporting', case when (v.before ->> 'manager_id') is null and (v.after ->> 'manager_id') is not null then 'LINKED' when (v.after ->> 'manager_id') is null and (v.before ->> 'manager_id') is not null then 'UNLINKED' when (v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id') then 'MOVED' else 'UPDATED' end, 'Person:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')), case when (v.before ->> 'manager_id') <> (v.after ->> 'manager_id') then 'Person:' || (v.after ->> 'manager_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')) is not null else (v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id') end;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'reporting', case when (v.before ->> 'manager_id') is null and (v.after ->> 'manager_id') is not null then 'LINKED' when (v.after ->> 'manager_id') is null and (v.before ->> 'manager_id') is not null then 'UNLINKED' when (v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id') then 'MOVED' else 'UPDATED' end, 'Person:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')), case when (v.before ->> 'manager_id') <> (v.after ->> 'manager_id') then 'Person:' || (v.after ->> 'manager_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_person" o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')) is not null else (v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id') end;
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_person_manager_id_check() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
#variable_conflict use_variable
declare
  new_parents bigint[];
  new_children bigint[];
  culprits text[];
begin
  if tg_op = 'INSERT' then
    select array_agg(n."manager_id"), array_agg(n."id") into new_parents, new_children from (select l."manager_id", l."id" from new_rows l where l."manager_id" is not null) n;
  else
    select array_agg(n."manager_id"), array_agg(n."id") into new_parents, new_children from (select l."manager_id", l."id" from new_rows l where l."manager_id" is not null except select l."manager_id", l."id" from old_rows l where l."manager_id" is not null) n;
  end if;
  if new_parents is null then return null; end if;
  perform stemma_lock('stemma_person.manager_id');
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) n(parent, child) where exists (select l."id" as id from "stemma_person" l where l."manager_id" = n.child offset 0)
  ), above(id) as (select id::bigint from (select parent from suspects) start(id) union select s.id::bigint from above w cross join lateral (select l."manager_id" as id from "stemma_person" l where l."id" = w.id and l."manager_id" is not null offset 0) s)
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (select array_agg(s.id::text) as parents, array_agg(a.id::text) as children from above a cross join lateral (select l."manager_id" as id from "stemma_person" l where l."id" = a.id and l."manager_id" is not null offset 0) s) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    perform stemma_refuse_loop('Person', culprits, array(select coalesce((select r."name"::text from "stemma_person" r where r."id" = u.id::bigint), u.id::text) from unnest(culprits) u(id)));
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_person_version() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
#variable_conflict use_variable
begin
  if to_jsonb(new) - array['version', 'updated_at', 'manager_id']::text[] <> to_jsonb(old) - array['version', 'updated_at', 'manager_id']::text[] then
    new."version" := old."version" + 1;
    new."updated_at" := clock_timestamp();
  end if;
  return new;
end
$$;

CREATE FUNCTION public.stemma_refuse_loop(type text, ids text[], names text[]) RETURNS void
    LANGUAGE plpgsql STRICT
    AS $$
begin
  raise check_violation using
    message = format('%s records cannot form a loop: %s', type,
      array_to_string(names[1:50] || case when cardinality(names) > 50 then array['...'] end || names[1], ' > ')),
    constraint = 'stemma_no_loop',
    detail = json_build_object('type', type, 'ids', ids, 'names', names);
end
$$;

CREATE FUNCTION public.stemma_relationship_copy_flags() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
begin
  select is_symmetric, is_repeatable into new.is_symmetric, new.is_repeatable from stemma_relationship_type where id = new.type_id;
  return new;
end
$$;

CREATE FUNCTION public.stemma_relationship_links_from_id() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'relationships', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Relationship:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || (coalesce(v.after, v.before) ->> 'from_id'), 'Person:' || (coalesce(v.after, v.before) ->> 'to_id'), v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where v.before is distinct from v.after;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'relationships', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Relationship:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || (coalesce(v.after, v.before) ->> 'from_id'), 'Person:' || (coalesce(v.after, v.before) ->> 'to_id'), v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."from_id" = n."from_id" and o."to_id" = n."to_id" offset 0) v(before, after) where v.before is distinct from v.after;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'relationships', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Relationship:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || (coalesce(v.after, v.before) ->> 'from_id'), 'Person:' || (coalesce(v.after, v.before) ->> 'to_id'), v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where v.before is distinct from v.after;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'relationships', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Relationship:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || (coalesce(v.after, v.before) ->> 'from_id'), 'Person:' || (coalesce(v.after, v.before) ->> 'to_id'), v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_relationship" o offset 0) v(before, after) where v.before is distinct from v.after;
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_relationship_type_history() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'RelationshipType', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'RelationshipType:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where v.before - array[]::text[] is distinct from v.after - array[]::text[];
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'RelationshipType', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'RelationshipType:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after) where v.before - array[]::text[] is distinct from v.after - array[]::text[];
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'RelationshipType', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'RelationshipType:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where v.before - array[]::text[] is distinct from v.after - array[]::text[];
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'RelationshipType', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'RelationshipType:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_relationship_type" o offset 0) v(before, after) where v.before - array[]::text[] is distinct from v.after - array[]::text[];
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_relationship_type_names() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
declare taken text;
begin
  perform stemma_lock('stemma_relationship_type.name');
  select own into taken from unnest(array[new.name, new.inverse_name]) own
  where exists (select from stemma_relationship_type t where t.id <> new.id and lower(own) in (lower(t.name), lower(t.inverse_name)));
  if taken is not null then
    raise unique_violation using message = format('A relationship type is named %s already', taken), detail = format('Key (name)=(%s) already exists.', taken);
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_relationship_version() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
#variable_conflict use_variable
begin
  if to_jsonb(new) - array['version', 'updated_at']::text[] <> to_jsonb(old) - array['version', 'updated_at']::text[] then
    new."version" := old."version" + 1;
    new."updated_at" := clock_timestamp();
  end if;
  return new;
end
$$;

CREATE FUNCTION public.stemma_take_lock() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    AS $$
begin
  perform stemma_lock(tg_argv[0]);
  return null;
end
$$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.stemma_category (
    id bigint NOT NULL,
    attributes jsonb DEFAULT '{}'::jsonb NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    key text,
    name text NOT NULL,
    CONSTRAINT stemma_category_attributes_check CHECK ((jsonb_typeof(attributes) = 'object'::text)),
    CONSTRAINT stemma_category_key_check CHECK (((length(key) >= 1) AND (length(key) <= 512))),
    CONSTRAINT stemma_category_name_check CHECK ((name ~ '[^[:space:]]'::text))
);

CREATE SEQUENCE public.stemma_category_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.stemma_category_id_seq OWNED BY public.stemma_category.id;

CREATE TABLE public.stemma_category_link (
    id bigint NOT NULL,
    parent_id bigint,
    child_id bigint NOT NULL,
    "position" numeric NOT NULL,
    rank bigint NOT NULL
);

CREATE SEQUENCE public.stemma_category_link_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.stemma_category_link_id_seq OWNED BY public.stemma_category_link.id;

CREATE SEQUENCE public.stemma_category_link_rank_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.stemma_category_link_rank_seq OWNED BY public.stemma_category_link.rank;

CREATE TABLE public.stemma_change (
    commit_id bigint NOT NULL,
    id bigint NOT NULL,
    action text NOT NULL,
    source text NOT NULL,
    node text NOT NULL COLLATE pg_catalog."C",
    related_a text COLLATE pg_catalog."C",
    related_b text COLLATE pg_catalog."C",
    before jsonb,
    after jsonb
);

CREATE SEQUENCE public.stemma_change_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.stemma_change_id_seq OWNED BY public.stemma_change.id;

CREATE SEQUENCE public.stemma_commit_position
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

CREATE TABLE public.stemma_commit (
    id bigint DEFAULT nextval('public.stemma_commit_position'::regclass) NOT NULL,
    "position" bigint DEFAULT nextval('public.stemma_commit_position'::regclass) NOT NULL,
    at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    actor text
);

CREATE TABLE public.stemma_idempotency (
    key text NOT NULL,
    fingerprint text NOT NULL,
    response text,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE public.stemma_item (
    id bigint NOT NULL,
    attributes jsonb DEFAULT '{}'::jsonb NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    key text,
    name text NOT NULL,
    previous_id bigint,
    CONSTRAINT stemma_item_attributes_check CHECK ((jsonb_typeof(attributes) = 'object'::text)),
    CONSTRAINT stemma_item_key_check CHECK (((length(key) >= 1) AND (length(key) <= 512))),
    CONSTRAINT stemma_item_name_check CHECK ((name ~ '[^[:space:]]'::text))
);

CREATE TABLE public.stemma_item_category (
    id bigint NOT NULL,
    item_id bigint NOT NULL,
    category_id bigint NOT NULL
);

CREATE SEQUENCE public.stemma_item_category_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.stemma_item_category_id_seq OWNED BY public.stemma_item_category.id;

CREATE SEQUENCE public.stemma_item_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.stemma_item_id_seq OWNED BY public.stemma_item.id;

CREATE TABLE public.stemma_lock (
    name text NOT NULL,
    holder xid8 NOT NULL
)
WITH (fillfactor='10');

CREATE TABLE public.stemma_migrations (
    id integer NOT NULL,
    name character varying(255),
    executed_at timestamp with time zone DEFAULT now()
);

CREATE SEQUENCE public.stemma_migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.stemma_migrations_id_seq OWNED BY public.stemma_migrations.id;

CREATE TABLE public.stemma_parent_link (
    id bigint NOT NULL,
    parent_id bigint NOT NULL,
    child_id bigint NOT NULL,
    kind text DEFAULT 'BIRTH'::text NOT NULL,
    CONSTRAINT stemma_parent_link_kind_check CHECK ((kind = ANY (ARRAY['BIRTH'::text, 'ADOPTIVE'::text, 'STEP'::text, 'FOSTER'::text, 'OTHER'::text])))
);

CREATE SEQUENCE public.stemma_parent_link_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.stemma_parent_link_id_seq OWNED BY public.stemma_parent_link.id;

CREATE TABLE public.stemma_person (
    id bigint NOT NULL,
    attributes jsonb DEFAULT '{}'::jsonb NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    key text,
    name text NOT NULL,
    first_name text,
    last_name text,
    manager_id bigint,
    CONSTRAINT stemma_person_attributes_check CHECK ((jsonb_typeof(attributes) = 'object'::text)),
    CONSTRAINT stemma_person_key_check CHECK (((length(key) >= 1) AND (length(key) <= 512))),
    CONSTRAINT stemma_person_name_check CHECK ((name ~ '[^[:space:]]'::text))
);

CREATE SEQUENCE public.stemma_person_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.stemma_person_id_seq OWNED BY public.stemma_person.id;

CREATE TABLE public.stemma_relationship (
    id bigint NOT NULL,
    attributes jsonb DEFAULT '{}'::jsonb NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    type_id bigint NOT NULL,
    from_id bigint NOT NULL,
    to_id bigint NOT NULL,
    is_symmetric boolean NOT NULL,
    is_repeatable boolean NOT NULL,
    CONSTRAINT stemma_relationship_attributes_check CHECK ((jsonb_typeof(attributes) = 'object'::text)),
    CONSTRAINT stemma_relationship_from_id_no_self_link CHECK ((from_id <> to_id))
);

CREATE SEQUENCE public.stemma_relationship_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.stemma_relationship_id_seq OWNED BY public.stemma_relationship.id;

CREATE TABLE public.stemma_relationship_type (
    id bigint NOT NULL,
    name text NOT NULL,
    inverse_name text,
    description text,
    is_symmetric boolean DEFAULT false NOT NULL,
    is_repeatable boolean DEFAULT false NOT NULL,
    attributes_schema jsonb,
    CONSTRAINT stemma_relationship_type_inverse_check CHECK (((inverse_name IS NULL) OR ((NOT is_symmetric) AND (lower(inverse_name) <> lower(name))))),
    CONSTRAINT stemma_relationship_type_name_check CHECK ((name ~ '[^[:space:]]'::text))
);

CREATE SEQUENCE public.stemma_relationship_type_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.stemma_relationship_type_id_seq OWNED BY public.stemma_relationship_type.id;

ALTER TABLE ONLY public.stemma_category ALTER COLUMN id SET DEFAULT nextval('public.stemma_category_id_seq'::regclass);

ALTER TABLE ONLY public.stemma_category_link ALTER COLUMN id SET DEFAULT nextval('public.stemma_category_link_id_seq'::regclass);

ALTER TABLE ONLY public.stemma_category_link ALTER COLUMN rank SET DEFAULT nextval('public.stemma_category_link_rank_seq'::regclass);

ALTER TABLE ONLY public.stemma_change ALTER COLUMN id SET DEFAULT nextval('public.stemma_change_id_seq'::regclass);

ALTER TABLE ONLY public.stemma_item ALTER COLUMN id SET DEFAULT nextval('public.stemma_item_id_seq'::regclass);

ALTER TABLE ONLY public.stemma_item_category ALTER COLUMN id SET DEFAULT nextval('public.stemma_item_category_id_seq'::regclass);

ALTER TABLE ONLY public.stemma_migrations ALTER COLUMN id SET DEFAULT nextval('public.stemma_migrations_id_seq'::regclass);

ALTER TABLE ONLY public.stemma_parent_link ALTER COLUMN id SET DEFAULT nextval('public.stemma_parent_link_id_seq'::regclass);

ALTER TABLE ONLY public.stemma_person ALTER COLUMN id SET DEFAULT nextval('public.stemma_person_id_seq'::regclass);

ALTER TABLE ONLY public.stemma_relationship ALTER COLUMN id SET DEFAULT nextval('public.stemma_relationship_id_seq'::regclass);

ALTER TABLE ONLY public.stemma_relationship_type ALTER COLUMN id SET DEFAULT nextval('public.stemma_relationship_type_id_seq'::regclass);

INSERT INTO public.stemma_category VALUES
	(1, '{"note": "tab\t, line\n\\.\n, ''quote'', 木", "sizes": [1, 2.5, null]}', 1, '2026-12-20 06:15:02.171+00', '2026-12-20 06:15:02.171+00', 'shop', 'Shop'),
	(2, '{}', 1, '2026-12-20 06:15:02.171+00', '2026-12-20 06:15:02.171+00', 'tools', 'Tools'),
	(3, '{}', 1, '2026-12-20 06:15:02.171+00', '2026-12-20 06:15:02.171+00', 'saws', 'Saws'),
	(4, '{}', 1, '2026-12-20 06:15:02.171+00', '2026-12-20 06:15:02.171+00', 'drills', 'Drills'),
	(5, '{}', 1, '2026-12-20 06:15:02.171+00', '2026-12-20 06:15:02.171+00', 'garden', 'Garden'),
	(6, '{}', 1, '2026-12-20 06:15:02.171+00', '2026-12-20 06:15:02.171+00', 'hoses', 'Hoses'),
	(8, '{}', 1, '2026-12-20 06:15:02.171+00', '2026-12-20 06:15:02.171+00', NULL, 'Rakes'),
	(9, '{}', 1, '2026-12-20 06:15:02.225+00', '2026-12-20 06:15:02.225+00', 'sale', 'Sale'),
	(10, '{"volts": 230}', 2, '2026-12-20 06:15:02.238+00', '2026-12-20 06:15:02.321+00', 'lamps', 'Lights');

INSERT INTO public.stemma_category_link VALUES
	(1, NULL, 1, 1, 1),
	(2, 1, 2, 1, 2),
	(3, 2, 3, 1, 3),
	(4, 2, 4, 2, 4),
	(5, 1, 5, 2, 5),
	(9, NULL, 9, 0, 9),
	(10, 1, 10, 1.500, 10),
	(11, 5, 3, 2, 2),
	(6, 9, 6, 1, 6),
	(8, 1, 8, 4, 8);

INSERT INTO public.stemma_change VALUES
	(1, 1, 'CREATED', 'Category', 'Category:1', NULL, NULL, NULL, '{"id": 1, "key": "shop", "name": "Shop", "version": 1, "attributes": {"note": "tab\t, line\n\\.\n, ''quote'', 木", "sizes": [1, 2.5, null]}, "created_at": "2026-12-20T06:15:02.171+00:00", "updated_at": "2026-12-20T06:15:02.171+00:00"}'),
	(1, 2, 'CREATED', 'Category', 'Category:2', NULL, NULL, NULL, '{"id": 2, "key": "tools", "name": "Tools", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.171+00:00", "updated_at": "2026-12-20T06:15:02.171+00:00"}'),
	(1, 3, 'CREATED', 'Category', 'Category:3', NULL, NULL, NULL, '{"id": 3, "key": "saws", "name": "Saws", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.171+00:00", "updated_at": "2026-12-20T06:15:02.171+00:00"}'),
	(1, 4, 'CREATED', 'Category', 'Category:4', NULL, NULL, NULL, '{"id": 4, "key": "drills", "name": "Drills", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.171+00:00", "updated_at": "2026-12-20T06:15:02.171+00:00"}'),
	(1, 5, 'CREATED', 'Category', 'Category:5', NULL, NULL, NULL, '{"id": 5, "key": "garden", "name": "Garden", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.171+00:00", "updated_at": "2026-12-20T06:15:02.171+00:00"}'),
	(1, 6, 'CREATED', 'Category', 'Category:6', NULL, NULL, NULL, '{"id": 6, "key": "hoses", "name": "Hoses", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.171+00:00", "updated_at": "2026-12-20T06:15:02.171+00:00"}'),
	(1, 7, 'CREATED', 'Category', 'Category:7', NULL, NULL, NULL, '{"id": 7, "key": "old", "name": "Old", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.171+00:00", "updated_at": "2026-12-20T06:15:02.171+00:00"}'),
	(1, 8, 'CREATED', 'Category', 'Category:8', NULL, NULL, NULL, '{"id": 8, "key": null, "name": "Rakes", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.171+00:00", "updated_at": "2026-12-20T06:15:02.171+00:00"}'),
	(1, 9, 'LINKED', 'categoryTree', 'Category:2', 'Category:1', NULL, NULL, '{"id": 2, "rank": 2, "child_id": 2, "position": 1, "parent_id": 1}'),
	(1, 10, 'LINKED', 'categoryTree', 'Category:3', 'Category:2', NULL, NULL, '{"id": 3, "rank": 3, "child_id": 3, "position": 1, "parent_id": 2}'),
	(1, 11, 'LINKED', 'categoryTree', 'Category:4', 'Category:2', NULL, NULL, '{"id": 4, "rank": 4, "child_id": 4, "position": 2, "parent_id": 2}'),
	(1, 12, 'LINKED', 'categoryTree', 'Category:5', 'Category:1', NULL, NULL, '{"id": 5, "rank": 5, "child_id": 5, "position": 2, "parent_id": 1}'),
	(1, 13, 'LINKED', 'categoryTree', 'Category:6', 'Category:5', NULL, NULL, '{"id": 6, "rank": 6, "child_id": 6, "position": 1, "parent_id": 5}'),
	(1, 14, 'LINKED', 'categoryTree', 'Category:7', 'Category:1', NULL, NULL, '{"id": 7, "rank": 7, "child_id": 7, "position": 3, "parent_id": 1}'),
	(1, 15, 'LINKED', 'categoryTree', 'Category:8', 'Category:7', NULL, NULL, '{"id": 8, "rank": 8, "child_id": 8, "position": 1, "parent_id": 7}'),
	(4, 16, 'CREATED', 'Category', 'Category:9', NULL, NULL, NULL, '{"id": 9, "key": "sale", "name": "Sale", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.225+00:00", "updated_at": "2026-12-20T06:15:02.225+00:00"}'),
	(7, 17, 'CREATED', 'Category', 'Category:10', NULL, NULL, NULL, '{"id": 10, "key": "lamps", "name": "Lamps", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.238+00:00", "updated_at": "2026-12-20T06:15:02.238+00:00"}'),
	(7, 18, 'LINKED', 'categoryTree', 'Category:10', 'Category:1', NULL, NULL, '{"id": 10, "rank": 10, "child_id": 10, "position": 1.500, "parent_id": 1}'),
	(10, 19, 'LINKED', 'categoryTree', 'Category:3', 'Category:5', NULL, NULL, '{"id": 11, "rank": 2, "child_id": 3, "position": 2, "parent_id": 5}'),
	(13, 20, 'MOVED', 'categoryTree', 'Category:6', 'Category:5', 'Category:9', '{"id": 6, "rank": 6, "child_id": 6, "position": 1, "parent_id": 5}', '{"id": 6, "rank": 6, "child_id": 6, "position": 1, "parent_id": 9}'),
	(16, 21, 'UPDATED', 'Category', 'Category:10', NULL, NULL, '{"id": 10, "key": "lamps", "name": "Lamps", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.238+00:00", "updated_at": "2026-12-20T06:15:02.238+00:00"}', '{"id": 10, "key": "lamps", "name": "Lights", "version": 2, "attributes": {"volts": 230}, "created_at": "2026-12-20T06:15:02.238+00:00", "updated_at": "2026-12-20T06:15:02.321+00:00"}'),
	(19, 22, 'MOVED', 'categoryTree', 'Category:8', 'Category:7', 'Category:1', '{"id": 8, "rank": 8, "child_id": 8, "position": 1, "parent_id": 7}', '{"id": 8, "rank": 8, "child_id": 8, "position": 4, "parent_id": 1}'),
	(19, 23, 'DELETED', 'Category', 'Category:7', NULL, NULL, '{"id": 7, "key": "old", "name": "Old", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.171+00:00", "updated_at": "2026-12-20T06:15:02.171+00:00"}', NULL),
	(19, 24, 'UNLINKED', 'categoryTree', 'Category:7', 'Category:1', NULL, '{"id": 7, "rank": 7, "child_id": 7, "position": 3, "parent_id": 1}', NULL),
	(22, 25, 'CREATED', 'Item', 'Item:1', NULL, NULL, NULL, '{"id": 1, "key": "one", "name": "Volume one", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.357+00:00", "updated_at": "2026-12-20T06:15:02.357+00:00", "previous_id": null}'),
	(22, 26, 'LINKED', 'itemCategories', 'Item:1', 'Category:3', NULL, NULL, '{"id": 1, "item_id": 1, "category_id": 3}'),
	(22, 27, 'LINKED', 'itemCategories', 'Item:1', 'Category:9', NULL, NULL, '{"id": 2, "item_id": 1, "category_id": 9}'),
	(25, 28, 'CREATED', 'Item', 'Item:2', NULL, NULL, NULL, '{"id": 2, "key": "two", "name": "Volume two", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.371+00:00", "updated_at": "2026-12-20T06:15:02.371+00:00", "previous_id": null}'),
	(25, 29, 'LINKED', 'itemCategories', 'Item:2', 'Category:4', NULL, NULL, '{"id": 3, "item_id": 2, "category_id": 4}'),
	(25, 30, 'LINKED', 'series', 'Item:2', 'Item:1', NULL, '{"id": 2, "key": "two", "name": "Volume two", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.371+00:00", "updated_at": "2026-12-20T06:15:02.371+00:00", "previous_id": null}', '{"id": 2, "key": "two", "name": "Volume two", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.371+00:00", "updated_at": "2026-12-20T06:15:02.371+00:00", "previous_id": 1}'),
	(28, 31, 'CREATED', 'Item', 'Item:3', NULL, NULL, NULL, '{"id": 3, "key": "atlas", "name": "Atlas", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.396+00:00", "updated_at": "2026-12-20T06:15:02.396+00:00", "previous_id": null}'),
	(28, 32, 'LINKED', 'itemCategories', 'Item:3', 'Category:2', NULL, NULL, '{"id": 4, "item_id": 3, "category_id": 2}'),
	(28, 33, 'UNLINKED', 'series', 'Item:2', 'Item:1', NULL, '{"id": 2, "key": "two", "name": "Volume two", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.371+00:00", "updated_at": "2026-12-20T06:15:02.371+00:00", "previous_id": 1}', '{"id": 2, "key": "two", "name": "Volume two", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.371+00:00", "updated_at": "2026-12-20T06:15:02.371+00:00", "previous_id": null}'),
	(28, 34, 'LINKED', 'series', 'Item:3', 'Item:1', NULL, '{"id": 3, "key": "atlas", "name": "Atlas", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.396+00:00", "updated_at": "2026-12-20T06:15:02.396+00:00", "previous_id": null}', '{"id": 3, "key": "atlas", "name": "Atlas", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.396+00:00", "updated_at": "2026-12-20T06:15:02.396+00:00", "previous_id": 1}'),
	(28, 35, 'LINKED', 'series', 'Item:2', 'Item:3', NULL, '{"id": 2, "key": "two", "name": "Volume two", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.371+00:00", "updated_at": "2026-12-20T06:15:02.371+00:00", "previous_id": null}', '{"id": 2, "key": "two", "name": "Volume two", "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.371+00:00", "updated_at": "2026-12-20T06:15:02.371+00:00", "previous_id": 3}'),
	(31, 36, 'CREATED', 'Person', 'Person:1', NULL, NULL, NULL, '{"id": 1, "key": "mo", "name": "Mo Reed", "version": 1, "last_name": "Reed", "attributes": {}, "created_at": "2026-12-20T06:15:02.412+00:00", "first_name": "Mo", "manager_id": null, "updated_at": "2026-12-20T06:15:02.412+00:00"}'),
	(34, 37, 'CREATED', 'Person', 'Person:2', NULL, NULL, NULL, '{"id": 2, "key": "jo", "name": "Jo Reed", "version": 1, "last_name": null, "attributes": {}, "created_at": "2026-12-20T06:15:02.422+00:00", "first_name": null, "manager_id": 1, "updated_at": "2026-12-20T06:15:02.422+00:00"}'),
	(34, 38, 'LINKED', 'reporting', 'Person:2', 'Person:1', NULL, NULL, '{"id": 2, "key": "jo", "name": "Jo Reed", "version": 1, "last_name": null, "attributes": {}, "created_at": "2026-12-20T06:15:02.422+00:00", "first_name": null, "manager_id": 1, "updated_at": "2026-12-20T06:15:02.422+00:00"}'),
	(37, 39, 'CREATED', 'Person', 'Person:3', NULL, NULL, NULL, '{"id": 3, "key": "al", "name": "Al Reed", "version": 1, "last_name": null, "attributes": {}, "created_at": "2026-12-20T06:15:02.432+00:00", "first_name": null, "manager_id": 2, "updated_at": "2026-12-20T06:15:02.432+00:00"}'),
	(37, 40, 'LINKED', 'reporting', 'Person:3', 'Person:2', NULL, NULL, '{"id": 3, "key": "al", "name": "Al Reed", "version": 1, "last_name": null, "attributes": {}, "created_at": "2026-12-20T06:15:02.432+00:00", "first_name": null, "manager_id": 2, "updated_at": "2026-12-20T06:15:02.432+00:00"}'),
	(37, 41, 'LINKED', 'family', 'Person:3', 'Person:1', NULL, NULL, '{"id": 1, "kind": "BIRTH", "child_id": 3, "parent_id": 1}'),
	(37, 42, 'LINKED', 'family', 'Person:3', 'Person:2', NULL, NULL, '{"id": 2, "kind": "BIRTH", "child_id": 3, "parent_id": 2}'),
	(40, 43, 'CREATED', 'Person', 'Person:4', NULL, NULL, NULL, '{"id": 4, "key": "zoe", "name": "Zoë Hill", "version": 1, "last_name": null, "attributes": {}, "created_at": "2026-12-20T06:15:02.455+00:00", "first_name": null, "manager_id": 1, "updated_at": "2026-12-20T06:15:02.455+00:00"}'),
	(40, 44, 'LINKED', 'reporting', 'Person:4', 'Person:1', NULL, NULL, '{"id": 4, "key": "zoe", "name": "Zoë Hill", "version": 1, "last_name": null, "attributes": {}, "created_at": "2026-12-20T06:15:02.455+00:00", "first_name": null, "manager_id": 1, "updated_at": "2026-12-20T06:15:02.455+00:00"}'),
	(43, 45, 'LINKED', 'family', 'Person:4', 'Person:1', NULL, NULL, '{"id": 3, "kind": "ADOPTIVE", "child_id": 4, "parent_id": 1}'),
	(46, 46, 'CREATED', 'RelationshipType', 'RelationshipType:6', NULL, NULL, NULL, '{"id": 6, "name": "SOLD", "description": null, "inverse_name": "BOUGHT", "is_symmetric": false, "is_repeatable": true, "attributes_schema": null}'),
	(49, 47, 'CREATED', 'relationships', 'Relationship:1', 'Person:1', 'Person:2', NULL, '{"id": 1, "to_id": 2, "from_id": 1, "type_id": 3, "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.486+00:00", "updated_at": "2026-12-20T06:15:02.486+00:00", "is_symmetric": true, "is_repeatable": false}'),
	(52, 48, 'CREATED', 'relationships', 'Relationship:2', 'Person:3', 'Person:4', NULL, '{"id": 2, "to_id": 4, "from_id": 3, "type_id": 1, "version": 1, "attributes": {}, "created_at": "2026-12-20T06:15:02.505+00:00", "updated_at": "2026-12-20T06:15:02.505+00:00", "is_symmetric": true, "is_repeatable": false}'),
	(55, 49, 'CREATED', 'relationships', 'Relationship:3', 'Person:4', 'Person:1', NULL, '{"id": 3, "to_id": 1, "from_id": 4, "type_id": 6, "version": 1, "attributes": {"price": 12.5}, "created_at": "2026-12-20T06:15:02.517+00:00", "updated_at": "2026-12-20T06:15:02.517+00:00", "is_symmetric": false, "is_repeatable": true}');

INSERT INTO public.stemma_commit VALUES
	(1, 3, '2026-12-20 06:15:02.199421+00', 'token'),
	(4, 6, '2026-12-20 06:15:02.231059+00', 'token'),
	(7, 9, '2026-12-20 06:15:02.245806+00', 'token'),
	(10, 12, '2026-12-20 06:15:02.281571+00', 'token'),
	(13, 15, '2026-12-20 06:15:02.308301+00', 'token'),
	(16, 18, '2026-12-20 06:15:02.323759+00', 'token'),
	(19, 21, '2026-12-20 06:15:02.351407+00', 'token'),
	(22, 24, '2026-12-20 06:15:02.365425+00', 'token'),
	(25, 27, '2026-12-20 06:15:02.387668+00', 'token'),
	(28, 30, '2026-12-20 06:15:02.404363+00', 'token'),
	(31, 33, '2026-12-20 06:15:02.417031+00', 'token'),
	(34, 36, '2026-12-20 06:15:02.426524+00', 'token'),
	(37, 39, '2026-12-20 06:15:02.449901+00', 'token'),
	(40, 42, '2026-12-20 06:15:02.458692+00', 'token'),
	(43, 45, '2026-12-20 06:15:02.471064+00', 'token'),
	(46, 48, '2026-12-20 06:15:02.481042+00', 'token'),
	(49, 51, '2026-12-20 06:15:02.500047+00', 'token'),
	(52, 54, '2026-12-20 06:15:02.510966+00', 'token'),
	(55, 57, '2026-12-20 06:15:02.523418+00', 'token');

INSERT INTO public.stemma_item VALUES
	(1, '{}', 1, '2026-12-20 06:15:02.357+00', '2026-12-20 06:15:02.357+00', 'one', 'Volume one', NULL),
	(3, '{}', 1, '2026-12-20 06:15:02.396+00', '2026-12-20 06:15:02.396+00', 'atlas', 'Atlas', 1),
	(2, '{}', 1, '2026-12-20 06:15:02.371+00', '2026-12-20 06:15:02.371+00', 'two', 'Volume two', 3);

INSERT INTO public.stemma_item_category VALUES
	(1, 1, 3),
	(2, 1, 9),
	(3, 2, 4),
	(4, 3, 2);

INSERT INTO public.stemma_lock VALUES
	('stemma_person.manager_id', '744'),
	('stemma_parent_link.parent_id', '745'),
	('stemma_relationship_type.name', '746'),
	('stemma_category_link.parent_id', '737'),
	('stemma_item.previous_id', '740');

INSERT INTO public.stemma_migrations VALUES
	(1, '0001-initial', '2026-12-20 06:15:01.863122+00');

INSERT INTO public.stemma_parent_link VALUES
	(1, 1, 3, 'BIRTH'),
	(2, 2, 3, 'BIRTH'),
	(3, 1, 4, 'ADOPTIVE');

INSERT INTO public.stemma_person VALUES
	(1, '{}', 1, '2026-12-20 06:15:02.412+00', '2026-12-20 06:15:02.412+00', 'mo', 'Mo Reed', 'Mo', 'Reed', NULL),
	(2, '{}', 1, '2026-12-20 06:15:02.422+00', '2026-12-20 06:15:02.422+00', 'jo', 'Jo Reed', NULL, NULL, 1),
	(3, '{}', 1, '2026-12-20 06:15:02.432+00', '2026-12-20 06:15:02.432+00', 'al', 'Al Reed', NULL, NULL, 2),
	(4, '{}', 1, '2026-12-20 06:15:02.455+00', '2026-12-20 06:15:02.455+00', 'zoe', 'Zoë Hill', NULL, NULL, 1);

INSERT INTO public.stemma_relationship VALUES
	(1, '{}', 1, '2026-12-20 06:15:02.486+00', '2026-12-20 06:15:02.486+00', 3, 1, 2, true, false),
	(2, '{}', 1, '2026-12-20 06:15:02.505+00', '2026-12-20 06:15:02.505+00', 1, 3, 4, true, false),
	(3, '{"price": 12.5}', 1, '2026-12-20 06:15:02.517+00', '2026-12-20 06:15:02.517+00', 6, 4, 1, false, true);

INSERT INTO public.stemma_relationship_type VALUES
	(1, 'FRIEND', NULL, 'The two are friends.', true, false, NULL),
	(2, 'FAMILY', NULL, 'The two are related.', true, false, NULL),
	(3, 'SPOUSE', NULL, 'The two are or were a couple.', true, false, NULL),
	(4, 'FOLLOWS', 'FOLLOWED_BY', 'One follows the other.', false, false, NULL),
	(5, 'BLOCKED', 'BLOCKED_BY', 'One has blocked the other.', false, false, NULL),
	(6, 'SOLD', 'BOUGHT', NULL, false, true, NULL);

SELECT pg_catalog.setval('public.stemma_category_id_seq', 10, true);

SELECT pg_catalog.setval('public.stemma_category_link_id_seq', 11, true);

SELECT pg_catalog.setval('public.stemma_category_link_rank_seq', 10, true);

SELECT pg_catalog.setval('public.stemma_change_id_seq', 49, true);

SELECT pg_catalog.setval('public.stemma_commit_position', 57, true);

SELECT pg_catalog.setval('public.stemma_item_category_id_seq', 4, true);

SELECT pg_catalog.setval('public.stemma_item_id_seq', 3, true);

SELECT pg_catalog.setval('public.stemma_migrations_id_seq', 1, true);

SELECT pg_catalog.setval('public.stemma_parent_link_id_seq', 3, true);

SELECT pg_catalog.setval('public.stemma_person_id_seq', 4, true);

SELECT pg_catalog.setval('public.stemma_relationship_id_seq', 3, true);

SELECT pg_catalog.setval('public.stemma_relationship_type_id_seq', 6, true);

ALTER TABLE ONLY public.stemma_category
    ADD CONSTRAINT stemma_category_key_unique UNIQUE (key);

ALTER TABLE ONLY public.stemma_category_link
    ADD CONSTRAINT stemma_category_link_parent_id_order UNIQUE NULLS NOT DISTINCT (parent_id, "position") INCLUDE (child_id) DEFERRABLE;

ALTER TABLE ONLY public.stemma_category_link
    ADD CONSTRAINT stemma_category_link_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.stemma_category
    ADD CONSTRAINT stemma_category_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.stemma_change
    ADD CONSTRAINT stemma_change_pkey PRIMARY KEY (commit_id, id);

ALTER TABLE ONLY public.stemma_commit
    ADD CONSTRAINT stemma_commit_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.stemma_commit
    ADD CONSTRAINT stemma_commit_position_key UNIQUE ("position");

ALTER TABLE ONLY public.stemma_idempotency
    ADD CONSTRAINT stemma_idempotency_pkey PRIMARY KEY (key);

ALTER TABLE ONLY public.stemma_item_category
    ADD CONSTRAINT stemma_item_category_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.stemma_item
    ADD CONSTRAINT stemma_item_key_unique UNIQUE (key);

ALTER TABLE ONLY public.stemma_item
    ADD CONSTRAINT stemma_item_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.stemma_lock
    ADD CONSTRAINT stemma_lock_pkey PRIMARY KEY (name);

ALTER TABLE ONLY public.stemma_migrations
    ADD CONSTRAINT stemma_migrations_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.stemma_parent_link
    ADD CONSTRAINT stemma_parent_link_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.stemma_person
    ADD CONSTRAINT stemma_person_key_unique UNIQUE (key);

ALTER TABLE ONLY public.stemma_person
    ADD CONSTRAINT stemma_person_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.stemma_relationship
    ADD CONSTRAINT stemma_relationship_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.stemma_relationship_type
    ADD CONSTRAINT stemma_relationship_type_pkey PRIMARY KEY (id);

CREATE UNIQUE INDEX stemma_category_link_parent_id_one_root ON public.stemma_category_link USING btree (child_id) WHERE (parent_id IS NULL);

CREATE UNIQUE INDEX stemma_category_link_parent_id_pairs ON public.stemma_category_link USING btree (parent_id, child_id);

CREATE INDEX stemma_category_link_parent_id_parents ON public.stemma_category_link USING btree (child_id, rank) INCLUDE (parent_id);

CREATE INDEX stemma_category_link_parent_id_roots ON public.stemma_category_link USING btree ("position") INCLUDE (child_id) WHERE (parent_id IS NULL);

CREATE INDEX stemma_category_name_order ON public.stemma_category USING btree ("left"(lower(name), 200), id);

CREATE INDEX stemma_category_name_search ON public.stemma_category USING gin (name public.gin_trgm_ops);

CREATE INDEX stemma_change_node ON public.stemma_change USING btree (node, commit_id, id);

CREATE INDEX stemma_change_related_a ON public.stemma_change USING btree (related_a, commit_id, id) WHERE (related_a IS NOT NULL);

CREATE INDEX stemma_change_related_b ON public.stemma_change USING btree (related_b, commit_id, id) WHERE (related_b IS NOT NULL);

CREATE INDEX stemma_commit_lag ON public.stemma_commit USING btree ((("position" - id)));

CREATE INDEX stemma_idempotency_created_at ON public.stemma_idempotency USING btree (created_at);

CREATE INDEX stemma_item_category_category_id_item_id ON public.stemma_item_category USING btree (category_id, item_id);

CREATE UNIQUE INDEX stemma_item_category_item_id_category_id ON public.stemma_item_category USING btree (item_id, category_id);

CREATE INDEX stemma_item_name_order ON public.stemma_item USING btree ("left"(lower(name), 200), id);

CREATE INDEX stemma_item_name_search ON public.stemma_item USING gin (name public.gin_trgm_ops);

CREATE UNIQUE INDEX stemma_item_previous_id_next ON public.stemma_item USING btree (previous_id);

CREATE INDEX stemma_parent_link_parent_id_children ON public.stemma_parent_link USING btree (parent_id, id) INCLUDE (child_id);

CREATE UNIQUE INDEX stemma_parent_link_parent_id_pairs ON public.stemma_parent_link USING btree (parent_id, child_id);

CREATE INDEX stemma_parent_link_parent_id_parents ON public.stemma_parent_link USING btree (child_id, id) INCLUDE (parent_id);

CREATE INDEX stemma_person_manager_id_pairs ON public.stemma_person USING btree (manager_id, id);

CREATE INDEX stemma_person_manager_id_roots ON public.stemma_person USING btree (id) WHERE (manager_id IS NULL);

CREATE INDEX stemma_person_name_order ON public.stemma_person USING btree ("left"(lower(name), 200), id);

CREATE INDEX stemma_person_name_search ON public.stemma_person USING gin (name public.gin_trgm_ops);

CREATE INDEX stemma_relationship_from_id_links ON public.stemma_relationship USING btree (from_id, id) INCLUDE (to_id, type_id, is_symmetric);

CREATE UNIQUE INDEX stemma_relationship_from_id_once ON public.stemma_relationship USING btree ((
CASE
    WHEN is_symmetric THEN LEAST(from_id, to_id)
    ELSE from_id
END), (
CASE
    WHEN is_symmetric THEN GREATEST(from_id, to_id)
    ELSE to_id
END), type_id) NULLS NOT DISTINCT WHERE (NOT is_repeatable);

CREATE INDEX stemma_relationship_from_id_to_id ON public.stemma_relationship USING btree (from_id, to_id);

CREATE INDEX stemma_relationship_to_id_links ON public.stemma_relationship USING btree (to_id, id) INCLUDE (from_id, type_id, is_symmetric);

CREATE UNIQUE INDEX stemma_relationship_type_flags ON public.stemma_relationship_type USING btree (id, is_symmetric, is_repeatable);

CREATE TRIGGER stemma_category_history_delete AFTER DELETE ON public.stemma_category REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_history();

CREATE TRIGGER stemma_category_history_insert AFTER INSERT ON public.stemma_category REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_history();

CREATE TRIGGER stemma_category_history_truncate BEFORE TRUNCATE ON public.stemma_category FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_history();

CREATE TRIGGER stemma_category_history_update AFTER UPDATE ON public.stemma_category REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_history();

CREATE TRIGGER stemma_category_link_links_parent_id_delete AFTER DELETE ON public.stemma_category_link REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_link_links_parent_id();

CREATE TRIGGER stemma_category_link_links_parent_id_insert AFTER INSERT ON public.stemma_category_link REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_link_links_parent_id();

CREATE TRIGGER stemma_category_link_links_parent_id_truncate BEFORE TRUNCATE ON public.stemma_category_link FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_link_links_parent_id();

CREATE TRIGGER stemma_category_link_links_parent_id_update AFTER UPDATE ON public.stemma_category_link REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_link_links_parent_id();

CREATE TRIGGER stemma_category_link_parent_id_check_insert AFTER INSERT ON public.stemma_category_link REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_link_parent_id_check();

CREATE TRIGGER stemma_category_link_parent_id_check_update AFTER UPDATE ON public.stemma_category_link REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_link_parent_id_check();

CREATE TRIGGER stemma_category_link_parent_id_lock BEFORE INSERT OR DELETE OR UPDATE ON public.stemma_category_link FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_take_lock('stemma_category_link.parent_id');

CREATE TRIGGER stemma_category_link_parent_id_place_1 BEFORE UPDATE OF "position" ON public.stemma_category_link FOR EACH ROW WHEN (((new."position" = old."position") AND (new.parent_id IS DISTINCT FROM old.parent_id))) EXECUTE FUNCTION public.stemma_category_link_parent_id_place('given');

CREATE TRIGGER stemma_category_link_parent_id_place_2 BEFORE UPDATE ON public.stemma_category_link FOR EACH ROW WHEN (((new."position" IS NULL) OR ((new."position" = old."position") AND (new.parent_id IS DISTINCT FROM old.parent_id)))) EXECUTE FUNCTION public.stemma_category_link_parent_id_place();

CREATE TRIGGER stemma_category_link_parent_id_place_insert BEFORE INSERT ON public.stemma_category_link FOR EACH ROW WHEN ((new."position" IS NULL)) EXECUTE FUNCTION public.stemma_category_link_parent_id_place();

CREATE TRIGGER stemma_category_link_parent_id_roots_delete AFTER DELETE ON public.stemma_category_link REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_link_parent_id_keep_roots();

CREATE TRIGGER stemma_category_link_parent_id_roots_insert AFTER INSERT ON public.stemma_category_link REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_link_parent_id_keep_roots();

CREATE TRIGGER stemma_category_link_parent_id_roots_truncate AFTER TRUNCATE ON public.stemma_category_link FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_link_parent_id_add_roots();

CREATE TRIGGER stemma_category_link_parent_id_roots_update AFTER UPDATE ON public.stemma_category_link REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_link_parent_id_keep_roots();

CREATE TRIGGER stemma_category_stemma_category_link_roots_insert AFTER INSERT ON public.stemma_category REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_category_link_parent_id_add_roots();

CREATE TRIGGER stemma_category_version BEFORE UPDATE ON public.stemma_category FOR EACH ROW EXECUTE FUNCTION public.stemma_category_version();

CREATE TRIGGER stemma_item_category_links_item_id_delete AFTER DELETE ON public.stemma_item_category REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_category_links_item_id();

CREATE TRIGGER stemma_item_category_links_item_id_insert AFTER INSERT ON public.stemma_item_category REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_category_links_item_id();

CREATE TRIGGER stemma_item_category_links_item_id_truncate BEFORE TRUNCATE ON public.stemma_item_category FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_category_links_item_id();

CREATE TRIGGER stemma_item_category_links_item_id_update AFTER UPDATE ON public.stemma_item_category REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_category_links_item_id();

CREATE TRIGGER stemma_item_history_delete AFTER DELETE ON public.stemma_item REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_history();

CREATE TRIGGER stemma_item_history_insert AFTER INSERT ON public.stemma_item REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_history();

CREATE TRIGGER stemma_item_history_truncate BEFORE TRUNCATE ON public.stemma_item FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_history();

CREATE TRIGGER stemma_item_history_update AFTER UPDATE ON public.stemma_item REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_history();

CREATE TRIGGER stemma_item_links_previous_id_delete AFTER DELETE ON public.stemma_item REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_links_previous_id();

CREATE TRIGGER stemma_item_links_previous_id_insert AFTER INSERT ON public.stemma_item REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_links_previous_id();

CREATE TRIGGER stemma_item_links_previous_id_truncate BEFORE TRUNCATE ON public.stemma_item FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_links_previous_id();

CREATE TRIGGER stemma_item_links_previous_id_update AFTER UPDATE ON public.stemma_item REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_links_previous_id();

CREATE TRIGGER stemma_item_previous_id_check_insert AFTER INSERT ON public.stemma_item REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_previous_id_check();

CREATE TRIGGER stemma_item_previous_id_check_update AFTER UPDATE ON public.stemma_item REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_item_previous_id_check();

CREATE TRIGGER stemma_item_previous_id_lock BEFORE UPDATE OF previous_id ON public.stemma_item FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_take_lock('stemma_item.previous_id');

CREATE TRIGGER stemma_item_version BEFORE UPDATE ON public.stemma_item FOR EACH ROW EXECUTE FUNCTION public.stemma_item_version();

CREATE TRIGGER stemma_keep_changes BEFORE DELETE OR UPDATE OR TRUNCATE ON public.stemma_change FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_keep_history();

CREATE TRIGGER stemma_keep_commits BEFORE DELETE OR UPDATE OR TRUNCATE ON public.stemma_commit FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_keep_history();

CREATE CONSTRAINT TRIGGER stemma_order_commit AFTER INSERT ON public.stemma_commit DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.stemma_order_commit();

CREATE TRIGGER stemma_parent_link_links_parent_id_delete AFTER DELETE ON public.stemma_parent_link REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_parent_link_links_parent_id();

CREATE TRIGGER stemma_parent_link_links_parent_id_insert AFTER INSERT ON public.stemma_parent_link REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_parent_link_links_parent_id();

CREATE TRIGGER stemma_parent_link_links_parent_id_truncate BEFORE TRUNCATE ON public.stemma_parent_link FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_parent_link_links_parent_id();

CREATE TRIGGER stemma_parent_link_links_parent_id_update AFTER UPDATE ON public.stemma_parent_link REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_parent_link_links_parent_id();

CREATE TRIGGER stemma_parent_link_parent_id_check_insert AFTER INSERT ON public.stemma_parent_link REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_parent_link_parent_id_check();

CREATE TRIGGER stemma_parent_link_parent_id_check_update AFTER UPDATE ON public.stemma_parent_link REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_parent_link_parent_id_check();

CREATE TRIGGER stemma_parent_link_parent_id_lock BEFORE INSERT OR DELETE OR UPDATE ON public.stemma_parent_link FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_take_lock('stemma_parent_link.parent_id');

CREATE TRIGGER stemma_person_history_delete AFTER DELETE ON public.stemma_person REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_person_history();

CREATE TRIGGER stemma_person_history_insert AFTER INSERT ON public.stemma_person REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_person_history();

CREATE TRIGGER stemma_person_history_truncate BEFORE TRUNCATE ON public.stemma_person FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_person_history();

CREATE TRIGGER stemma_person_history_update AFTER UPDATE ON public.stemma_person REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_person_history();

CREATE TRIGGER stemma_person_links_manager_id_delete AFTER DELETE ON public.stemma_person REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_person_links_manager_id();

CREATE TRIGGER stemma_person_links_manager_id_insert AFTER INSERT ON public.stemma_person REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_person_links_manager_id();

CREATE TRIGGER stemma_person_links_manager_id_truncate BEFORE TRUNCATE ON public.stemma_person FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_person_links_manager_id();

CREATE TRIGGER stemma_person_links_manager_id_update AFTER UPDATE ON public.stemma_person REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_person_links_manager_id();

CREATE TRIGGER stemma_person_manager_id_check_insert AFTER INSERT ON public.stemma_person REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_person_manager_id_check();

CREATE TRIGGER stemma_person_manager_id_check_update AFTER UPDATE ON public.stemma_person REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_person_manager_id_check();

CREATE TRIGGER stemma_person_manager_id_lock BEFORE UPDATE OF manager_id ON public.stemma_person FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_take_lock('stemma_person.manager_id');

CREATE TRIGGER stemma_person_version BEFORE UPDATE ON public.stemma_person FOR EACH ROW EXECUTE FUNCTION public.stemma_person_version();

CREATE TRIGGER stemma_relationship_flags_insert BEFORE INSERT ON public.stemma_relationship FOR EACH ROW WHEN (((new.is_symmetric IS NULL) OR (new.is_repeatable IS NULL))) EXECUTE FUNCTION public.stemma_relationship_copy_flags();

CREATE TRIGGER stemma_relationship_flags_update BEFORE UPDATE ON public.stemma_relationship FOR EACH ROW WHEN ((new.type_id <> old.type_id)) EXECUTE FUNCTION public.stemma_relationship_copy_flags();

CREATE TRIGGER stemma_relationship_links_from_id_delete AFTER DELETE ON public.stemma_relationship REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_relationship_links_from_id();

CREATE TRIGGER stemma_relationship_links_from_id_insert AFTER INSERT ON public.stemma_relationship REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_relationship_links_from_id();

CREATE TRIGGER stemma_relationship_links_from_id_truncate BEFORE TRUNCATE ON public.stemma_relationship FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_relationship_links_from_id();

CREATE TRIGGER stemma_relationship_links_from_id_update AFTER UPDATE ON public.stemma_relationship REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_relationship_links_from_id();

CREATE TRIGGER stemma_relationship_type_history_delete AFTER DELETE ON public.stemma_relationship_type REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_relationship_type_history();

CREATE TRIGGER stemma_relationship_type_history_insert AFTER INSERT ON public.stemma_relationship_type REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_relationship_type_history();

CREATE TRIGGER stemma_relationship_type_history_truncate BEFORE TRUNCATE ON public.stemma_relationship_type FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_relationship_type_history();

CREATE TRIGGER stemma_relationship_type_history_update AFTER UPDATE ON public.stemma_relationship_type REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_relationship_type_history();

CREATE TRIGGER stemma_relationship_type_names AFTER INSERT OR UPDATE OF name, inverse_name ON public.stemma_relationship_type FOR EACH ROW EXECUTE FUNCTION public.stemma_relationship_type_names();

CREATE TRIGGER stemma_relationship_version BEFORE UPDATE ON public.stemma_relationship FOR EACH ROW EXECUTE FUNCTION public.stemma_relationship_version();

ALTER TABLE ONLY public.stemma_category_link
    ADD CONSTRAINT stemma_category_link_child_id_foreign FOREIGN KEY (child_id) REFERENCES public.stemma_category(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public.stemma_category_link
    ADD CONSTRAINT stemma_category_link_parent_id_foreign FOREIGN KEY (parent_id) REFERENCES public.stemma_category(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public.stemma_item_category
    ADD CONSTRAINT stemma_item_category_category_id_foreign FOREIGN KEY (category_id) REFERENCES public.stemma_category(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public.stemma_item_category
    ADD CONSTRAINT stemma_item_category_item_id_foreign FOREIGN KEY (item_id) REFERENCES public.stemma_item(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public.stemma_item
    ADD CONSTRAINT stemma_item_previous_id_foreign FOREIGN KEY (previous_id) REFERENCES public.stemma_item(id) ON UPDATE CASCADE ON DELETE SET NULL;

ALTER TABLE ONLY public.stemma_parent_link
    ADD CONSTRAINT stemma_parent_link_child_id_foreign FOREIGN KEY (child_id) REFERENCES public.stemma_person(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public.stemma_parent_link
    ADD CONSTRAINT stemma_parent_link_parent_id_foreign FOREIGN KEY (parent_id) REFERENCES public.stemma_person(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public.stemma_person
    ADD CONSTRAINT stemma_person_manager_id_foreign FOREIGN KEY (manager_id) REFERENCES public.stemma_person(id) ON UPDATE CASCADE ON DELETE SET NULL;

ALTER TABLE ONLY public.stemma_relationship
    ADD CONSTRAINT stemma_relationship_flags FOREIGN KEY (type_id, is_symmetric, is_repeatable) REFERENCES public.stemma_relationship_type(id, is_symmetric, is_repeatable) ON UPDATE CASCADE;

ALTER TABLE ONLY public.stemma_relationship
    ADD CONSTRAINT stemma_relationship_from_id_foreign FOREIGN KEY (from_id) REFERENCES public.stemma_person(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public.stemma_relationship
    ADD CONSTRAINT stemma_relationship_to_id_foreign FOREIGN KEY (to_id) REFERENCES public.stemma_person(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public.stemma_relationship
    ADD CONSTRAINT stemma_relationship_type_id_foreign FOREIGN KEY (type_id) REFERENCES public.stemma_relationship_type(id) ON UPDATE CASCADE;

