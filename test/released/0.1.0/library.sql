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

CREATE SCHEMA "Word List";

CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;

CREATE FUNCTION "Word List".stemma_topic_link_broader_code_add_roots() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
#variable_conflict use_variable
declare ids text[];
begin
  if tg_op = 'INSERT' then ids := array(select r."code" from new_rows r where not exists (select from "Word List"."topic_link" l where l."narrower_code" = r."code" and true offset 0) order by 1);
  else ids := array(select r."code" from "Word List"."topic" r where not exists (select from "Word List"."topic_link" l where l."narrower_code" = r."code" and true offset 0) order by 1);
  end if;
  if cardinality(ids) > 0 then
    perform stemma_lock('Word List.topic_link.broader_code');
    insert into "Word List"."topic_link" ("narrower_code", "place")
    select u.id, coalesce((select floor(l."place") from "Word List"."topic_link" l where l."broader_code" is null order by l."place" desc limit 1), 0) + u.n from unnest(ids) with ordinality u(id, n);
  end if;
  return null;
end
$$;

CREATE FUNCTION "Word List".stemma_topic_link_broader_code_check() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
#variable_conflict use_variable
declare
  new_parents text[];
  new_children text[];
  culprits text[];
begin
  if tg_op = 'INSERT' then
    select array_agg(n."broader_code"), array_agg(n."narrower_code") into new_parents, new_children from (select l."broader_code", l."narrower_code" from new_rows l where l."broader_code" is not null) n;
  else
    select array_agg(n."broader_code"), array_agg(n."narrower_code") into new_parents, new_children from (select l."broader_code", l."narrower_code" from new_rows l where l."broader_code" is not null except select l."broader_code", l."narrower_code" from old_rows l where l."broader_code" is not null) n;
  end if;
  if new_parents is null then return null; end if;
  perform stemma_lock('Word List.topic_link.broader_code');
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) n(parent, child) where exists (select l."narrower_code" as id from "Word List"."topic_link" l where l."broader_code" = n.child offset 0)
  ), above(id) as (select id::text from (select parent from suspects) start(id) union select s.id::text from above w cross join lateral (select l."broader_code" as id from "Word List"."topic_link" l where l."narrower_code" = w.id and l."broader_code" is not null offset 0) s)
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (select array_agg(s.id::text) as parents, array_agg(a.id::text) as children from above a cross join lateral (select l."broader_code" as id from "Word List"."topic_link" l where l."narrower_code" = a.id and l."broader_code" is not null offset 0) s) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    perform stemma_refuse_loop('Topic', culprits, array(select u.id::text from unnest(culprits) u(id)));
  end if;
  select array[n.id::text] into culprits from unnest(new_children) n(id)
  where (select count(*) from "Word List"."topic_link" l where l."narrower_code" = n.id and l."broader_code" is not null) > 2 limit 1;
  if culprits is not null then
    raise check_violation using
      message = format('%s cannot have more than 2 such parents', culprits[1]::text),
      constraint = 'stemma_max_parents',
      detail = json_build_object('type', 'Topic', 'ids', culprits, 'names', array(select u.id::text from unnest(culprits) u(id)), 'limit', 2);
  end if;
  return null;
end
$$;

CREATE FUNCTION "Word List".stemma_topic_link_broader_code_keep_roots() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
#variable_conflict use_variable
declare ids text[];
begin
  if tg_op <> 'DELETE' then
    ids := array(select n."narrower_code" from new_rows n
      where exists (select from "Word List"."topic_link" l where l."narrower_code" = n."narrower_code" and l."broader_code" is null offset 0) and exists (select from "Word List"."topic_link" l where l."narrower_code" = n."narrower_code" and l."broader_code" is not null offset 0));
    if cardinality(ids) > 0 then delete from "Word List"."topic_link" l where l."narrower_code" = any(ids) and l."broader_code" is null; end if;
  end if;
  if tg_op <> 'INSERT' then
    ids := array(select o."narrower_code" from old_rows o
      where not exists (select from "Word List"."topic_link" l where l."narrower_code" = o."narrower_code" and true offset 0) and exists (select from "Word List"."topic" r where r."code" = o."narrower_code" offset 0)
      group by 1 order by min(o."place"), 1);
    if cardinality(ids) > 0 then
    perform stemma_lock('Word List.topic_link.broader_code');
    insert into "Word List"."topic_link" ("narrower_code", "place")
    select u.id, coalesce((select floor(l."place") from "Word List"."topic_link" l where l."broader_code" is null order by l."place" desc limit 1), 0) + u.n from unnest(ids) with ordinality u(id, n);
  end if;
  end if;
  return null;
end
$$;

CREATE FUNCTION "Word List".stemma_topic_link_broader_code_place() RETURNS trigger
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
  perform stemma_lock('Word List.topic_link.broader_code');
  new."place" := 1 + case when new."broader_code" is null
    then coalesce((select floor(l."place") from "Word List"."topic_link" l where l."broader_code" is null order by l."place" desc limit 1), 0)
    else coalesce((select floor(l."place") from "Word List"."topic_link" l where l."broader_code" = new."broader_code" order by l."place" desc limit 1), 0) end;
  return new;
end
$$;

CREATE FUNCTION "Word List".stemma_topic_link_links_broader_code() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'TopicLink.broader', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when (v.before ->> 'broader_code') is distinct from (v.after ->> 'broader_code') or (v.before ->> 'place') is distinct from (v.after ->> 'place') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank') then 'MOVED' else 'UPDATED' end, 'Topic:' || (coalesce(v.after, v.before) ->> 'narrower_code'), 'Topic:' || coalesce((v.before ->> 'broader_code'), (v.after ->> 'broader_code')), case when (v.before ->> 'broader_code') <> (v.after ->> 'broader_code') then 'Topic:' || (v.after ->> 'broader_code') end, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'broader_code'), (v.after ->> 'broader_code')) is not null else v.before <> v.after end;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'TopicLink.broader', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when (v.before ->> 'broader_code') is distinct from (v.after ->> 'broader_code') or (v.before ->> 'place') is distinct from (v.after ->> 'place') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank') then 'MOVED' else 'UPDATED' end, 'Topic:' || (coalesce(v.after, v.before) ->> 'narrower_code'), 'Topic:' || coalesce((v.before ->> 'broader_code'), (v.after ->> 'broader_code')), case when (v.before ->> 'broader_code') <> (v.after ->> 'broader_code') then 'Topic:' || (v.after ->> 'broader_code') end, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."narrower_code" = n."narrower_code" offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'broader_code'), (v.after ->> 'broader_code')) is not null else v.before <> v.after end;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'TopicLink.broader', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when (v.before ->> 'broader_code') is distinct from (v.after ->> 'broader_code') or (v.before ->> 'place') is distinct from (v.after ->> 'place') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank') then 'MOVED' else 'UPDATED' end, 'Topic:' || (coalesce(v.after, v.before) ->> 'narrower_code'), 'Topic:' || coalesce((v.before ->> 'broader_code'), (v.after ->> 'broader_code')), case when (v.before ->> 'broader_code') <> (v.after ->> 'broader_code') then 'Topic:' || (v.after ->> 'broader_code') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'broader_code'), (v.after ->> 'broader_code')) is not null else v.before <> v.after end;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'TopicLink.broader', case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when (v.before ->> 'broader_code') is distinct from (v.after ->> 'broader_code') or (v.before ->> 'place') is distinct from (v.after ->> 'place') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank') then 'MOVED' else 'UPDATED' end, 'Topic:' || (coalesce(v.after, v.before) ->> 'narrower_code'), 'Topic:' || coalesce((v.before ->> 'broader_code'), (v.after ->> 'broader_code')), case when (v.before ->> 'broader_code') <> (v.after ->> 'broader_code') then 'Topic:' || (v.after ->> 'broader_code') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "Word List"."topic_link" o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'broader_code'), (v.after ->> 'broader_code')) is not null else v.before <> v.after end;
  end if;
  return null;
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

CREATE FUNCTION public.stemma_folder_history() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Folder', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Folder:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where v.before - array['revision', 'edited_at', 'parent_id', 'place']::text[] is distinct from v.after - array['revision', 'edited_at', 'parent_id', 'place']::text[];
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Folder', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Folder:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after) where v.before - array['revision', 'edited_at', 'parent_id', 'place']::text[] is distinct from v.after - array['revision', 'edited_at', 'parent_id', 'place']::text[];
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Folder', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Folder:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where v.before - array['revision', 'edited_at', 'parent_id', 'place']::text[] is distinct from v.after - array['revision', 'edited_at', 'parent_id', 'place']::text[];
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Folder', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Folder:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "folder" o offset 0) v(before, after) where v.before - array['revision', 'edited_at', 'parent_id', 'place']::text[] is distinct from v.after - array['revision', 'edited_at', 'parent_id', 'place']::text[];
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_folder_links_parent_id() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Folder.parent', case when (v.before ->> 'parent_id') is null and (v.after ->> 'parent_id') is not null then 'LINKED' when (v.after ->> 'parent_id') is null and (v.before ->> 'parent_id') is not null then 'UNLINKED' when (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'place') is distinct from (v.after ->> 'place') then 'MOVED' else 'UPDATED' end, 'Folder:' || (coalesce(v.after, v.before) ->> 'id'), 'Folder:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Folder:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null else (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'place') is distinct from (v.after ->> 'place') end;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Folder.parent', case when (v.before ->> 'parent_id') is null and (v.after ->> 'parent_id') is not null then 'LINKED' when (v.after ->> 'parent_id') is null and (v.before ->> 'parent_id') is not null then 'UNLINKED' when (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'place') is distinct from (v.after ->> 'place') then 'MOVED' else 'UPDATED' end, 'Folder:' || (coalesce(v.after, v.before) ->> 'id'), 'Folder:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Folder:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null else (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'place') is distinct from (v.after ->> 'place') end;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Folder.parent', case when (v.before ->> 'parent_id') is null and (v.after ->> 'parent_id') is not null then 'LINKED' when (v.after ->> 'parent_id') is null and (v.before ->> 'parent_id') is not null then 'UNLINKED' when (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'place') is distinct from (v.after ->> 'place') then 'MOVED' else 'UPDATED' end, 'Folder:' || (coalesce(v.after, v.before) ->> 'id'), 'Folder:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Folder:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null else (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'place') is distinct from (v.after ->> 'place') end;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Folder.parent', case when (v.before ->> 'parent_id') is null and (v.after ->> 'parent_id') is not null then 'LINKED' when (v.after ->> 'parent_id') is null and (v.before ->> 'parent_id') is not null then 'UNLINKED' when (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'place') is distinct from (v.after ->> 'place') then 'MOVED' else 'UPDATED' end, 'Folder:' || (coalesce(v.after, v.before) ->> 'id'), 'Folder:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Folder:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "folder" o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null else (v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'place') is distinct from (v.after ->> 'place') end;
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_folder_parent_id_check() RETURNS trigger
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
    select array_agg(n."parent_id"), array_agg(n."id") into new_parents, new_children from (select l."parent_id", l."id" from new_rows l where l."parent_id" is not null) n;
  else
    select array_agg(n."parent_id"), array_agg(n."id") into new_parents, new_children from (select l."parent_id", l."id" from new_rows l where l."parent_id" is not null except select l."parent_id", l."id" from old_rows l where l."parent_id" is not null) n;
  end if;
  if new_parents is null then return null; end if;
  perform stemma_lock('folder.parent_id');
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) n(parent, child) where exists (select l."id" as id from "folder" l where l."parent_id" = n.child offset 0)
  ), above(id) as (select id::bigint from (select parent from suspects) start(id) union select s.id::bigint from above w cross join lateral (select l."parent_id" as id from "folder" l where l."id" = w.id and l."parent_id" is not null offset 0) s)
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (select array_agg(s.id::text) as parents, array_agg(a.id::text) as children from above a cross join lateral (select l."parent_id" as id from "folder" l where l."id" = a.id and l."parent_id" is not null offset 0) s) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    perform stemma_refuse_loop('Folder', culprits, array(select coalesce((select r."title"::text from "folder" r where r."id" = u.id::bigint), u.id::text) from unnest(culprits) u(id)));
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_folder_parent_id_place() RETURNS trigger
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
  perform stemma_lock('folder.parent_id');
  new."place" := 1 + case when new."parent_id" is null
    then coalesce((select floor(l."place") from "folder" l where l."parent_id" is null order by l."place" desc limit 1), 0)
    else coalesce((select floor(l."place") from "folder" l where l."parent_id" = new."parent_id" order by l."place" desc limit 1), 0) end;
  return new;
end
$$;

CREATE FUNCTION public.stemma_folder_version() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
#variable_conflict use_variable
begin
  if to_jsonb(new) - array['revision', 'edited_at', 'parent_id', 'place']::text[] <> to_jsonb(old) - array['revision', 'edited_at', 'parent_id', 'place']::text[] then
    new."revision" := old."revision" + 1;
    new."edited_at" := clock_timestamp();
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

CREATE FUNCTION public.stemma_lesson_links_previous_id() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Lesson.previous', case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') then 'MOVED' else 'UPDATED' end, 'Lesson:' || (coalesce(v.after, v.before) ->> 'id'), 'Lesson:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Lesson:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null else (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') end;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Lesson.previous', case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') then 'MOVED' else 'UPDATED' end, 'Lesson:' || (coalesce(v.after, v.before) ->> 'id'), 'Lesson:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Lesson:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null else (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') end;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Lesson.previous', case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') then 'MOVED' else 'UPDATED' end, 'Lesson:' || (coalesce(v.after, v.before) ->> 'id'), 'Lesson:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Lesson:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null else (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') end;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Lesson.previous', case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') then 'MOVED' else 'UPDATED' end, 'Lesson:' || (coalesce(v.after, v.before) ->> 'id'), 'Lesson:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Lesson:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "lesson" o offset 0) v(before, after) where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null else (v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id') end;
  end if;
  return null;
end
$$;

CREATE FUNCTION public.stemma_lesson_previous_id_check() RETURNS trigger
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
  perform stemma_lock('lesson.previous_id');
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) n(parent, child) where exists (select l."id" as id from "lesson" l where l."previous_id" = n.child offset 0)
  ), above(id) as (select id::bigint from (select parent from suspects) start(id) union select s.id::bigint from above w cross join lateral (select l."previous_id" as id from "lesson" l where l."id" = w.id and l."previous_id" is not null offset 0) s)
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (select array_agg(s.id::text) as parents, array_agg(a.id::text) as children from above a cross join lateral (select l."previous_id" as id from "lesson" l where l."id" = a.id and l."previous_id" is not null offset 0) s) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    perform stemma_refuse_loop('Lesson', culprits, array(select u.id::text from unnest(culprits) u(id)));
  end if;
  return null;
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

CREATE FUNCTION public.stemma_shortcut_links_origin_id() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO '$user', 'public'
    SET jit TO 'off'
    AS $$
#variable_conflict use_variable
begin
  if tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Shortcut.origin', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Shortcut:' || (coalesce(v.after, v.before) ->> 'id'), 'Folder:' || (coalesce(v.after, v.before) ->> 'origin_id'), 'Folder:' || (coalesce(v.after, v.before) ->> 'target_id'), v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after) where v.before is distinct from v.after;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Shortcut.origin', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Shortcut:' || (coalesce(v.after, v.before) ->> 'id'), 'Folder:' || (coalesce(v.after, v.before) ->> 'origin_id'), 'Folder:' || (coalesce(v.after, v.before) ->> 'target_id'), v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."origin_id" = n."origin_id" and o."target_id" = n."target_id" offset 0) v(before, after) where v.before is distinct from v.after;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Shortcut.origin', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Shortcut:' || (coalesce(v.after, v.before) ->> 'id'), 'Folder:' || (coalesce(v.after, v.before) ->> 'origin_id'), 'Folder:' || (coalesce(v.after, v.before) ->> 'target_id'), v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after) where v.before is distinct from v.after;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Shortcut.origin', case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end, 'Shortcut:' || (coalesce(v.after, v.before) ->> 'id'), 'Folder:' || (coalesce(v.after, v.before) ->> 'origin_id'), 'Folder:' || (coalesce(v.after, v.before) ->> 'target_id'), v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "shortcut" o offset 0) v(before, after) where v.before is distinct from v.after;
  end if;
  return null;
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

CREATE TABLE "Word List".topic (
    code text NOT NULL
);

CREATE TABLE "Word List".topic_link (
    id integer NOT NULL,
    broader_code text,
    narrower_code text NOT NULL,
    place numeric,
    rank integer NOT NULL,
    sense text DEFAULT 'kind of'::text NOT NULL
);

CREATE SEQUENCE "Word List".topic_link_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE "Word List".topic_link_id_seq OWNED BY "Word List".topic_link.id;

CREATE SEQUENCE "Word List".topic_link_rank_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE "Word List".topic_link_rank_seq OWNED BY "Word List".topic_link.rank;

CREATE TABLE public.folder (
    id integer NOT NULL,
    slug text NOT NULL,
    title text NOT NULL,
    details jsonb DEFAULT '{}'::jsonb NOT NULL,
    revision integer DEFAULT 1 NOT NULL,
    edited_at timestamp with time zone DEFAULT now() NOT NULL,
    place numeric,
    parent_id integer
);

CREATE SEQUENCE public.folder_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.folder_id_seq OWNED BY public.folder.id;

CREATE TABLE public.lesson (
    id integer NOT NULL,
    previous_id integer
);

CREATE SEQUENCE public.lesson_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.lesson_id_seq OWNED BY public.lesson.id;

CREATE TABLE public.shortcut (
    id integer NOT NULL,
    origin_id integer NOT NULL,
    target_id integer NOT NULL,
    label text NOT NULL,
    CONSTRAINT stemma_shortcut_origin_id_no_self_link CHECK ((origin_id <> target_id))
);

CREATE SEQUENCE public.shortcut_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.shortcut_id_seq OWNED BY public.shortcut.id;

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

CREATE TABLE public.stemma_lock (
    name text NOT NULL,
    holder xid8 NOT NULL
)
WITH (fillfactor='10');

ALTER TABLE ONLY "Word List".topic_link ALTER COLUMN id SET DEFAULT nextval('"Word List".topic_link_id_seq'::regclass);

ALTER TABLE ONLY "Word List".topic_link ALTER COLUMN rank SET DEFAULT nextval('"Word List".topic_link_rank_seq'::regclass);

ALTER TABLE ONLY public.folder ALTER COLUMN id SET DEFAULT nextval('public.folder_id_seq'::regclass);

ALTER TABLE ONLY public.lesson ALTER COLUMN id SET DEFAULT nextval('public.lesson_id_seq'::regclass);

ALTER TABLE ONLY public.shortcut ALTER COLUMN id SET DEFAULT nextval('public.shortcut_id_seq'::regclass);

ALTER TABLE ONLY public.stemma_change ALTER COLUMN id SET DEFAULT nextval('public.stemma_change_id_seq'::regclass);

INSERT INTO "Word List".topic VALUES
	('art'),
	('maths'),
	('music'),
	('harmony'),
	('rhythm');

INSERT INTO "Word List".topic_link VALUES
	(1, 'art', 'music', 1, 1, 'kind of'),
	(2, 'music', 'harmony', 1, 2, 'kind of'),
	(3, NULL, 'art', 1, 3, 'kind of'),
	(4, NULL, 'maths', 2, 4, 'kind of'),
	(5, NULL, 'rhythm', 3, 5, 'kind of'),
	(6, 'maths', 'harmony', 1, 6, 'part of');

INSERT INTO public.folder VALUES
	(1, 'home', 'Home', '{}', 1, '2026-12-20 06:15:04.502916+00', 1, NULL),
	(2, 'work', 'Work', '{"shared": true}', 1, '2026-12-20 06:15:04.502916+00', 1, 1),
	(4, 'taxes', 'Taxes', '{}', 1, '2026-12-20 06:15:04.502916+00', 1, 2),
	(5, 'stick', 'Stick', '{}', 1, '2026-12-20 06:15:04.502916+00', 2, NULL),
	(7, 'bin', 'Bin', '{}', 1, '2026-12-20 06:15:04.502916+00', 1, 5),
	(8, 'photos', 'Photos', '{}', 1, '2026-12-20 06:15:04.690942+00', 0, 1),
	(6, 'drafts', 'Drafts', '{}', 1, '2026-12-20 06:15:04.502916+00', 0.500, 1),
	(3, 'music', 'Albums', '{"renamed": true}', 2, '2026-12-20 06:15:04.746066+00', 2, 1);

INSERT INTO public.lesson VALUES
	(1, NULL),
	(3, 2),
	(4, 1),
	(2, 4);

INSERT INTO public.shortcut VALUES
	(1, 1, 4, 'due'),
	(2, 1, 5, 'usb');

INSERT INTO public.stemma_change VALUES
	(1, 1, 'CREATED', 'Folder', 'Folder:8', NULL, NULL, NULL, '{"id": 8, "slug": "photos", "place": 0, "title": "Photos", "details": {}, "revision": 1, "edited_at": "2026-12-20T06:15:04.690942+00:00", "parent_id": 1}'),
	(1, 2, 'LINKED', 'Folder.parent', 'Folder:8', 'Folder:1', NULL, NULL, '{"id": 8, "slug": "photos", "place": 0, "title": "Photos", "details": {}, "revision": 1, "edited_at": "2026-12-20T06:15:04.690942+00:00", "parent_id": 1}'),
	(4, 3, 'MOVED', 'Folder.parent', 'Folder:6', 'Folder:2', 'Folder:1', '{"id": 6, "slug": "drafts", "place": 2, "title": "Drafts", "details": {}, "revision": 1, "edited_at": "2026-12-20T06:15:04.502916+00:00", "parent_id": 2}', '{"id": 6, "slug": "drafts", "place": 0.500, "title": "Drafts", "details": {}, "revision": 1, "edited_at": "2026-12-20T06:15:04.502916+00:00", "parent_id": 1}'),
	(7, 4, 'UPDATED', 'Folder', 'Folder:3', NULL, NULL, '{"id": 3, "slug": "music", "place": 2, "title": "Music", "details": {}, "revision": 1, "edited_at": "2026-12-20T06:15:04.502916+00:00", "parent_id": 1}', '{"id": 3, "slug": "music", "place": 2, "title": "Albums", "details": {"renamed": true}, "revision": 2, "edited_at": "2026-12-20T06:15:04.746066+00:00", "parent_id": 1}'),
	(10, 5, 'LINKED', 'TopicLink.broader', 'Topic:harmony', 'Topic:maths', NULL, NULL, '{"id": 6, "rank": 6, "place": 1, "sense": "part of", "broader_code": "maths", "narrower_code": "harmony"}'),
	(13, 6, 'UNLINKED', 'Lesson.previous', 'Lesson:2', 'Lesson:1', NULL, '{"id": 2, "previous_id": 1}', '{"id": 2, "previous_id": null}'),
	(13, 7, 'LINKED', 'Lesson.previous', 'Lesson:4', 'Lesson:1', NULL, '{"id": 4, "previous_id": null}', '{"id": 4, "previous_id": 1}'),
	(13, 8, 'LINKED', 'Lesson.previous', 'Lesson:2', 'Lesson:4', NULL, '{"id": 2, "previous_id": null}', '{"id": 2, "previous_id": 4}'),
	(16, 9, 'CREATED', 'Shortcut.origin', 'Shortcut:1', 'Folder:1', 'Folder:4', NULL, '{"id": 1, "label": "due", "origin_id": 1, "target_id": 4}'),
	(19, 10, 'CREATED', 'Shortcut.origin', 'Shortcut:2', 'Folder:1', 'Folder:5', NULL, '{"id": 2, "label": "usb", "origin_id": 1, "target_id": 5}');

INSERT INTO public.stemma_commit VALUES
	(1, 3, '2026-12-20 06:15:04.717427+00', NULL),
	(4, 6, '2026-12-20 06:15:04.737303+00', NULL),
	(7, 9, '2026-12-20 06:15:04.747648+00', NULL),
	(10, 12, '2026-12-20 06:15:04.763455+00', NULL),
	(13, 15, '2026-12-20 06:15:04.779496+00', NULL),
	(16, 18, '2026-12-20 06:15:04.795286+00', NULL),
	(19, 21, '2026-12-20 06:15:04.807818+00', NULL);

INSERT INTO public.stemma_lock VALUES
	('folder.parent_id', '781'),
	('Word List.topic_link.broader_code', '783'),
	('lesson.previous_id', '784');

SELECT pg_catalog.setval('"Word List".topic_link_id_seq', 6, true);

SELECT pg_catalog.setval('"Word List".topic_link_rank_seq', 6, true);

SELECT pg_catalog.setval('public.folder_id_seq', 8, true);

SELECT pg_catalog.setval('public.lesson_id_seq', 4, true);

SELECT pg_catalog.setval('public.shortcut_id_seq', 2, true);

SELECT pg_catalog.setval('public.stemma_change_id_seq', 10, true);

SELECT pg_catalog.setval('public.stemma_commit_position', 21, true);

ALTER TABLE ONLY "Word List".topic_link
    ADD CONSTRAINT stemma_topic_link_broader_code_order UNIQUE NULLS NOT DISTINCT (broader_code, place) INCLUDE (narrower_code) DEFERRABLE;

ALTER TABLE ONLY "Word List".topic_link
    ADD CONSTRAINT topic_link_pkey PRIMARY KEY (id);

ALTER TABLE ONLY "Word List".topic
    ADD CONSTRAINT topic_pkey PRIMARY KEY (code);

ALTER TABLE ONLY public.folder
    ADD CONSTRAINT folder_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.folder
    ADD CONSTRAINT folder_slug_unique UNIQUE (slug);

ALTER TABLE ONLY public.lesson
    ADD CONSTRAINT lesson_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.lesson
    ADD CONSTRAINT lesson_previous_id_unique UNIQUE (previous_id);

ALTER TABLE ONLY public.shortcut
    ADD CONSTRAINT shortcut_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.stemma_change
    ADD CONSTRAINT stemma_change_pkey PRIMARY KEY (commit_id, id);

ALTER TABLE ONLY public.stemma_commit
    ADD CONSTRAINT stemma_commit_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.stemma_commit
    ADD CONSTRAINT stemma_commit_position_key UNIQUE ("position");

ALTER TABLE ONLY public.folder
    ADD CONSTRAINT stemma_folder_parent_id_order UNIQUE NULLS NOT DISTINCT (parent_id, place) INCLUDE (id) DEFERRABLE;

ALTER TABLE ONLY public.stemma_idempotency
    ADD CONSTRAINT stemma_idempotency_pkey PRIMARY KEY (key);

ALTER TABLE ONLY public.stemma_lock
    ADD CONSTRAINT stemma_lock_pkey PRIMARY KEY (name);

CREATE UNIQUE INDEX stemma_topic_link_broader_code_one_root ON "Word List".topic_link USING btree (narrower_code) WHERE (broader_code IS NULL);

CREATE UNIQUE INDEX stemma_topic_link_broader_code_pairs ON "Word List".topic_link USING btree (broader_code, narrower_code);

CREATE INDEX stemma_topic_link_broader_code_parents ON "Word List".topic_link USING btree (narrower_code, rank) INCLUDE (broader_code);

CREATE INDEX stemma_topic_link_broader_code_roots ON "Word List".topic_link USING btree (place) INCLUDE (narrower_code) WHERE (broader_code IS NULL);

CREATE INDEX stemma_change_node ON public.stemma_change USING btree (node, commit_id, id);

CREATE INDEX stemma_change_related_a ON public.stemma_change USING btree (related_a, commit_id, id) WHERE (related_a IS NOT NULL);

CREATE INDEX stemma_change_related_b ON public.stemma_change USING btree (related_b, commit_id, id) WHERE (related_b IS NOT NULL);

CREATE INDEX stemma_commit_lag ON public.stemma_commit USING btree ((("position" - id)));

CREATE INDEX stemma_folder_parent_id_pairs ON public.folder USING btree (parent_id, id);

CREATE INDEX stemma_folder_parent_id_roots ON public.folder USING btree (place) INCLUDE (id) WHERE (parent_id IS NULL);

CREATE INDEX stemma_folder_title_order ON public.folder USING btree ("left"(lower(title), 200), id);

CREATE INDEX stemma_folder_title_search ON public.folder USING gin (title public.gin_trgm_ops);

CREATE INDEX stemma_idempotency_created_at ON public.stemma_idempotency USING btree (created_at);

CREATE UNIQUE INDEX stemma_lesson_previous_id_next ON public.lesson USING btree (previous_id);

CREATE INDEX stemma_shortcut_origin_id_links ON public.shortcut USING btree (origin_id, id) INCLUDE (target_id, label);

CREATE UNIQUE INDEX stemma_shortcut_origin_id_once ON public.shortcut USING btree (origin_id, target_id, label) NULLS NOT DISTINCT WHERE (NOT false);

CREATE INDEX stemma_shortcut_origin_id_target_id ON public.shortcut USING btree (origin_id, target_id);

CREATE INDEX stemma_shortcut_target_id_links ON public.shortcut USING btree (target_id, id) INCLUDE (origin_id, label);

CREATE TRIGGER stemma_topic_link_broader_code_check_insert AFTER INSERT ON "Word List".topic_link REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION "Word List".stemma_topic_link_broader_code_check();

CREATE TRIGGER stemma_topic_link_broader_code_check_update AFTER UPDATE ON "Word List".topic_link REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION "Word List".stemma_topic_link_broader_code_check();

CREATE TRIGGER stemma_topic_link_broader_code_lock BEFORE INSERT OR DELETE OR UPDATE ON "Word List".topic_link FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_take_lock('Word List.topic_link.broader_code');

CREATE TRIGGER stemma_topic_link_broader_code_place_1 BEFORE UPDATE OF place ON "Word List".topic_link FOR EACH ROW WHEN (((new.place = old.place) AND (new.broader_code IS DISTINCT FROM old.broader_code))) EXECUTE FUNCTION "Word List".stemma_topic_link_broader_code_place('given');

CREATE TRIGGER stemma_topic_link_broader_code_place_2 BEFORE UPDATE ON "Word List".topic_link FOR EACH ROW WHEN (((new.place IS NULL) OR ((new.place = old.place) AND (new.broader_code IS DISTINCT FROM old.broader_code)))) EXECUTE FUNCTION "Word List".stemma_topic_link_broader_code_place();

CREATE TRIGGER stemma_topic_link_broader_code_place_insert BEFORE INSERT ON "Word List".topic_link FOR EACH ROW WHEN ((new.place IS NULL)) EXECUTE FUNCTION "Word List".stemma_topic_link_broader_code_place();

CREATE TRIGGER stemma_topic_link_broader_code_roots_delete AFTER DELETE ON "Word List".topic_link REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION "Word List".stemma_topic_link_broader_code_keep_roots();

CREATE TRIGGER stemma_topic_link_broader_code_roots_insert AFTER INSERT ON "Word List".topic_link REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION "Word List".stemma_topic_link_broader_code_keep_roots();

CREATE TRIGGER stemma_topic_link_broader_code_roots_truncate AFTER TRUNCATE ON "Word List".topic_link FOR EACH STATEMENT EXECUTE FUNCTION "Word List".stemma_topic_link_broader_code_add_roots();

CREATE TRIGGER stemma_topic_link_broader_code_roots_update AFTER UPDATE ON "Word List".topic_link REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION "Word List".stemma_topic_link_broader_code_keep_roots();

CREATE TRIGGER stemma_topic_link_links_broader_code_delete AFTER DELETE ON "Word List".topic_link REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION "Word List".stemma_topic_link_links_broader_code();

CREATE TRIGGER stemma_topic_link_links_broader_code_insert AFTER INSERT ON "Word List".topic_link REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION "Word List".stemma_topic_link_links_broader_code();

CREATE TRIGGER stemma_topic_link_links_broader_code_truncate BEFORE TRUNCATE ON "Word List".topic_link FOR EACH STATEMENT EXECUTE FUNCTION "Word List".stemma_topic_link_links_broader_code();

CREATE TRIGGER stemma_topic_link_links_broader_code_update AFTER UPDATE ON "Word List".topic_link REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION "Word List".stemma_topic_link_links_broader_code();

CREATE TRIGGER stemma_topic_topic_link_roots_insert AFTER INSERT ON "Word List".topic REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION "Word List".stemma_topic_link_broader_code_add_roots();

CREATE TRIGGER stemma_folder_history_delete AFTER DELETE ON public.folder REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_folder_history();

CREATE TRIGGER stemma_folder_history_insert AFTER INSERT ON public.folder REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_folder_history();

CREATE TRIGGER stemma_folder_history_truncate BEFORE TRUNCATE ON public.folder FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_folder_history();

CREATE TRIGGER stemma_folder_history_update AFTER UPDATE ON public.folder REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_folder_history();

CREATE TRIGGER stemma_folder_links_parent_id_delete AFTER DELETE ON public.folder REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_folder_links_parent_id();

CREATE TRIGGER stemma_folder_links_parent_id_insert AFTER INSERT ON public.folder REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_folder_links_parent_id();

CREATE TRIGGER stemma_folder_links_parent_id_truncate BEFORE TRUNCATE ON public.folder FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_folder_links_parent_id();

CREATE TRIGGER stemma_folder_links_parent_id_update AFTER UPDATE ON public.folder REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_folder_links_parent_id();

CREATE TRIGGER stemma_folder_parent_id_check_insert AFTER INSERT ON public.folder REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_folder_parent_id_check();

CREATE TRIGGER stemma_folder_parent_id_check_update AFTER UPDATE ON public.folder REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_folder_parent_id_check();

CREATE TRIGGER stemma_folder_parent_id_lock BEFORE UPDATE OF parent_id ON public.folder FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_take_lock('folder.parent_id');

CREATE TRIGGER stemma_folder_parent_id_place_1 BEFORE UPDATE OF place ON public.folder FOR EACH ROW WHEN (((new.place = old.place) AND (new.parent_id IS DISTINCT FROM old.parent_id))) EXECUTE FUNCTION public.stemma_folder_parent_id_place('given');

CREATE TRIGGER stemma_folder_parent_id_place_2 BEFORE UPDATE ON public.folder FOR EACH ROW WHEN (((new.place IS NULL) OR ((new.place = old.place) AND (new.parent_id IS DISTINCT FROM old.parent_id)))) EXECUTE FUNCTION public.stemma_folder_parent_id_place();

CREATE TRIGGER stemma_folder_parent_id_place_insert BEFORE INSERT ON public.folder FOR EACH ROW WHEN ((new.place IS NULL)) EXECUTE FUNCTION public.stemma_folder_parent_id_place();

CREATE TRIGGER stemma_folder_version BEFORE UPDATE ON public.folder FOR EACH ROW EXECUTE FUNCTION public.stemma_folder_version();

CREATE TRIGGER stemma_keep_changes BEFORE DELETE OR UPDATE OR TRUNCATE ON public.stemma_change FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_keep_history();

CREATE TRIGGER stemma_keep_commits BEFORE DELETE OR UPDATE OR TRUNCATE ON public.stemma_commit FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_keep_history();

CREATE TRIGGER stemma_lesson_links_previous_id_delete AFTER DELETE ON public.lesson REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_lesson_links_previous_id();

CREATE TRIGGER stemma_lesson_links_previous_id_insert AFTER INSERT ON public.lesson REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_lesson_links_previous_id();

CREATE TRIGGER stemma_lesson_links_previous_id_truncate BEFORE TRUNCATE ON public.lesson FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_lesson_links_previous_id();

CREATE TRIGGER stemma_lesson_links_previous_id_update AFTER UPDATE ON public.lesson REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_lesson_links_previous_id();

CREATE TRIGGER stemma_lesson_previous_id_check_insert AFTER INSERT ON public.lesson REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_lesson_previous_id_check();

CREATE TRIGGER stemma_lesson_previous_id_check_update AFTER UPDATE ON public.lesson REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_lesson_previous_id_check();

CREATE TRIGGER stemma_lesson_previous_id_lock BEFORE UPDATE OF previous_id ON public.lesson FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_take_lock('lesson.previous_id');

CREATE CONSTRAINT TRIGGER stemma_order_commit AFTER INSERT ON public.stemma_commit DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.stemma_order_commit();

CREATE TRIGGER stemma_shortcut_links_origin_id_delete AFTER DELETE ON public.shortcut REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_shortcut_links_origin_id();

CREATE TRIGGER stemma_shortcut_links_origin_id_insert AFTER INSERT ON public.shortcut REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_shortcut_links_origin_id();

CREATE TRIGGER stemma_shortcut_links_origin_id_truncate BEFORE TRUNCATE ON public.shortcut FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_shortcut_links_origin_id();

CREATE TRIGGER stemma_shortcut_links_origin_id_update AFTER UPDATE ON public.shortcut REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.stemma_shortcut_links_origin_id();

ALTER TABLE ONLY "Word List".topic_link
    ADD CONSTRAINT topic_link_broader_code_foreign FOREIGN KEY (broader_code) REFERENCES "Word List".topic(code) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY "Word List".topic_link
    ADD CONSTRAINT topic_link_narrower_code_foreign FOREIGN KEY (narrower_code) REFERENCES "Word List".topic(code) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public.folder
    ADD CONSTRAINT folder_parent_id_foreign FOREIGN KEY (parent_id) REFERENCES public.folder(id) ON UPDATE CASCADE ON DELETE SET NULL;

ALTER TABLE ONLY public.lesson
    ADD CONSTRAINT lesson_previous_id_foreign FOREIGN KEY (previous_id) REFERENCES public.lesson(id) ON UPDATE CASCADE ON DELETE SET NULL;

ALTER TABLE ONLY public.shortcut
    ADD CONSTRAINT shortcut_origin_id_foreign FOREIGN KEY (origin_id) REFERENCES public.folder(id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE ONLY public.shortcut
    ADD CONSTRAINT shortcut_target_id_foreign FOREIGN KEY (target_id) REFERENCES public.folder(id) ON UPDATE CASCADE ON DELETE CASCADE;

