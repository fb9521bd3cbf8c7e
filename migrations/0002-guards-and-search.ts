import { Migration } from '@mikro-orm/migrations';

// Frozen SQL: what the entities and declarations gave when this was written. A test keeps the two equal.

const GUARDS = `
create or replace procedure stemma_pin(target regprocedure) language plpgsql as $stemma$
declare
  home name := (
    select nspname from pg_proc join pg_namespace on pg_namespace.oid = pronamespace
    where pg_proc.oid = 'stemma_pin'::regproc);
begin
  execute format('alter function %s set search_path = %s, pg_temp', target, (
    select string_agg(quote_ident(name), ', ') from unnest(home || array_remove(current_schemas(false), home)) name));
  if (select prorettype = 'trigger'::regtype and prosecdef from pg_proc where oid = target) then
    execute format('revoke execute on function %s from public', target);
  end if;
end
$stemma$;
create or replace function stemma_lock(lock_name text) returns void language plpgsql as $stemma$
begin
  insert into stemma_lock as held values (lock_name, pg_current_xact_id())
  on conflict (name) do update set holder = excluded.holder where held.holder <> excluded.holder;
end
$stemma$;
call stemma_pin('stemma_lock(text)');
create or replace function stemma_take_lock() returns trigger language plpgsql security definer as $stemma$
begin
  perform stemma_lock(tg_argv[0]);
  return null;
end
$stemma$;
call stemma_pin('stemma_take_lock()');
create or replace function stemma_refuse_loop(type text, ids text[], names text[])
returns void language plpgsql strict as $stemma$
begin
  raise check_violation using
    message = format('%s records cannot form a loop: %s', type,
      array_to_string(names[1:50] || case when cardinality(names) > 50 then array['...'] end || names[1], ' > ')),
    constraint = 'stemma_no_loop',
    detail = json_build_object('type', type, 'ids', ids, 'names', names);
end
$stemma$;
create or replace function stemma_merge_patch(target jsonb, patch jsonb) returns jsonb language plpgsql immutable as $stemma$
begin
  if jsonb_typeof(patch) <> 'object' then return patch; end if;
  if jsonb_typeof(target) is distinct from 'object' then target := '{}'; end if;
  return (
    select target - coalesce(array_agg(key), '{}')
      || coalesce(jsonb_object_agg(key, stemma_merge_patch(target -> key, value)) filter (where value <> 'null'), '{}')
    from jsonb_each(patch));
end
$stemma$;
call stemma_pin('stemma_merge_patch(jsonb, jsonb)');
do $stemma$ begin
  alter table stemma_commit add column if not exists nonce text, add column if not exists reverts bigint[];
  alter table stemma_commit alter column nonce set default left(gen_random_uuid()::text, 6);
  create index if not exists "stemma_commit_at" on stemma_commit (at, position);
  create index if not exists "stemma_commit_reverts" on stemma_commit (position) where reverts is not null;
  alter table stemma_commit add column if not exists awaits jsonb;
  alter table stemma_change add column if not exists xid xid8;
  alter table stemma_change alter column xid set default pg_current_xact_id();
  create index if not exists "stemma_change_xid" on stemma_change (xid) where xid is not null;
end $stemma$;
create table if not exists stemma_history_start (source text primary key, at timestamptz not null);
create or replace function stemma_place_commit(own_id bigint) returns void language plpgsql set enable_seqscan = off set jit = off as $stemma$
declare
  history oid := 'stemma_commit'::regclass;
  of_ids oid := 'stemma_commit_position'::regclass;
  of_xids oid := 'stemma_change'::regclass;
  own_xid bigint := pg_current_xact_id()::text;
  placed stemma_commit;
begin
  perform pg_advisory_xact_lock(of_ids::int, own_id::bit(32)::int), pg_advisory_xact_lock(of_xids::int, own_xid::bit(32)::int),
    set_config('stemma.placed_' || history, 'on', true);
  -- Times must rise with positions, so the two are taken under one lock. Undoing the block frees that lock at once.
  begin
    perform pg_advisory_xact_lock(history::int, 0);
    placed.position := nextval('stemma_commit_position');
    placed.at := clock_timestamp();
    raise sqlstate 'STEMM';
  exception when sqlstate 'STEMM' then null;
  end;
  update stemma_commit set position = placed.position, at = placed.at,
    reverts = nullif(current_setting('stemma.reverts_' || history, true), '')::bigint[],
    awaits = (
      select jsonb_object_agg(own_id + (other.id - own_id)::bit(32)::int, own_xid + (other.xid - own_xid)::bit(32)::int)
      from (
        select max(objid::bigint) filter (where classid = of_ids) as id, max(objid::bigint) filter (where classid = of_xids) as xid
        from pg_locks
        where locktype = 'advisory' and objsubid = 2 and classid in (of_ids, of_xids) and pid is distinct from pg_backend_pid()
          and database = (select oid from pg_database where datname = current_database())
        group by virtualtransaction
      ) other
      where other.id is not null and other.xid is not null)
  where id = own_id returning * into placed;
  if current_setting('stemma.report_commit', true) = history::text then
    raise info using message = 'stemma commit',
      detail = json_build_object('id', concat_ws('-', own_id, placed.nonce), 'awaits', placed.awaits);
  end if;
end
$stemma$;
call stemma_pin('stemma_place_commit(bigint)');
create or replace function stemma_current_commit() returns bigint language plpgsql set enable_seqscan = off set jit = off as $stemma$
declare
  -- One transaction can write to the histories of several schemas, so each has settings of its own.
  history oid := 'stemma_commit'::regclass;
  own_id bigint := nullif(current_setting('stemma.commit_' || history, true), '');
  is_replica boolean := current_setting('session_replication_role') = 'replica';
begin
  -- Logical replication may undo all settings after each row. The time rules out a row that came from another cluster.
  if own_id is null and is_replica then
    own_id := (
      select commit_id from stemma_change h
      where xid = pg_current_xact_id() and (select at from stemma_commit where id = h.commit_id) >= transaction_timestamp()
      limit 1);
  end if;
  if own_id is null then
    insert into stemma_commit (actor) values (nullif(current_setting('stemma.actor', true), '')) returning id into own_id;
    perform set_config('stemma.commit_' || history, own_id::text, true);
    if is_replica then perform stemma_place_commit(own_id); end if;
  elsif is_replica or current_setting('stemma.placed_' || history, true) = 'on' then
    perform stemma_place_commit(own_id) from stemma_commit
    where id = own_id and position < (select last_value from stemma_commit_position);
  end if;
  return own_id;
end
$stemma$;
call stemma_pin('stemma_current_commit()');
create or replace function stemma_order_commit() returns trigger language plpgsql security definer as $stemma$
begin
  perform stemma_place_commit(new.id);
  return null;
end
$stemma$;
call stemma_pin('stemma_order_commit()');
create or replace function stemma_note_unrecorded() returns void language plpgsql set enable_seqscan = off set jit = off as $stemma$
declare pruning text := current_setting('stemma.pruning', true);
begin
  if exists (select from stemma_change where commit_id = 0 and xid::text = pg_current_xact_id()::text) then return; end if;
  -- At a stricter level, two transactions that remove the same mark would conflict.
  if current_setting('transaction_isolation') = 'read committed' then
    perform set_config('stemma.pruning', 'on', true);
    delete from stemma_change
    where commit_id = 0 and id = any(array(select id from stemma_change where commit_id = 0 for update skip locked));
    perform set_config('stemma.pruning', coalesce(pruning, ''), true);
  end if;
  insert into stemma_change (commit_id, id, action, source, node) values (0, -1 - (random() * 9e18)::bigint, 'UNRECORDED', '', '*');
end
$stemma$;
call stemma_pin('stemma_note_unrecorded()');
create index if not exists "stemma_category_name_sort" on "stemma_category" (((case
    when octet_length("name") = length("name") and left("name", 200) collate "C" !~ '[0-9][^0-9]+[0-9]'
    then regexp_replace(lower(left("name", 200) collate "C"), '[0-9]+', repeat('0', 20 - coalesce(length(substring(left("name", 200) collate "C", '[0-9]+')), 0)) || chr(92) || '&')
    else regexp_replace(regexp_replace(lower(left(normalize("name"), 200) collate "und-x-icu") collate "C", '[0-9]+', repeat('0', 20) || chr(92) || '&', 'g'), '0*([0-9]{20})', chr(92) || '1', 'g')
  end) collate "und-x-icu"), "id");
do $stemma$
declare home text := (select extnamespace::regnamespace from pg_extension where extname = 'pg_trgm');
begin
  if home is not null then execute 'create index if not exists "stemma_category_name_words" on "stemma_category" using gin ((case when octet_length("name") = length("name") then upper("name" collate "C") else replace(replace(translate(upper(regexp_replace(normalize("name", nfkd) collate "C", ''['' || chr(768) || ''-'' || chr(879) || chr(1425) || ''-'' || chr(1479) || chr(1611) || ''-'' || chr(1631) || '']'', '''', ''g'') collate "und-x-icu"), ''ØŁĐÐĦ'', ''OLDDH''), ''Æ'', ''AE''), ''Œ'', ''OE'') collate "C" end) ' || home || '.gin_trgm_ops)'; end if;
end $stemma$;
create or replace function "stemma_category_version"() returns trigger language plpgsql as $stemma$
begin
  if to_jsonb(new) - array['version', 'updated_at']::text[] <> to_jsonb(old) - array['version', 'updated_at']::text[] then
    new."version" := old."version" + 1;
    new."updated_at" := clock_timestamp();
  end if;
  return new;
end
$stemma$;
do $stemma$
declare
  recorded text;
  installed xid;
  began timestamptz;
begin
  lock table "stemma_category" in share mode;
  began := clock_timestamp();
  foreach recorded in array array['Category'] loop
    select pg_trigger.xmin into installed from pg_trigger join pg_proc on pg_proc.oid = tgfoid
    where tgrelid = '"stemma_category"'::regclass and proname = 'stemma_category_history' and tgenabled in ('O', 'A')
      and strpos(prosrc, quote_literal(recorded)) > 0
    order by age(pg_trigger.xmin) limit 1;
    if installed is null then
      insert into stemma_history_start values (recorded, began) on conflict (source) do update set at = excluded.at;
    elsif not exists (select from stemma_history_start where source = recorded) then
      insert into stemma_history_start values (recorded, coalesce((
        select at from stemma_commit c
        where age(c.xmin) < age(installed) or exists (select from stemma_change where commit_id = c.id and source = recorded offset 0)
        order by position limit 1), began));
    end if;
  end loop;
end $stemma$;
create or replace function "stemma_category_history"() returns trigger language plpgsql security definer set jit = off as $stemma$
#variable_conflict use_variable
declare stemma_appended bigint;
begin
  if current_setting('session_replication_role') = 'replica' then
    if current_setting('stemma.history_copied', true) = 'on' or exists (select from pg_subscription_rel where srrelid = 'stemma_commit'::regclass) then
      perform stemma_note_unrecorded();
      return null;
    end if;
  end if;
  if tg_level = 'ROW' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Category',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Category:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
    where v.before - array['version', 'updated_at']::text[] is distinct from v.after - array['version', 'updated_at']::text[];
    get diagnostics stemma_appended = row_count;
    if stemma_appended < 1 then
      perform stemma_note_unrecorded() from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
      where (v.before - array[]::text[])::text <> (v.after - array[]::text[])::text and not (v.before - array['version', 'updated_at']::text[] is distinct from v.after - array['version', 'updated_at']::text[]) limit 1;
    end if;
  elsif tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Category',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Category:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after)
    where v.before - array['version', 'updated_at']::text[] is distinct from v.after - array['version', 'updated_at']::text[];
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Category',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Category:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after)
    where v.before - array['version', 'updated_at']::text[] is distinct from v.after - array['version', 'updated_at']::text[];
    get diagnostics stemma_appended = row_count;
    if stemma_appended < (select count(*) from new_rows) then
      perform stemma_note_unrecorded() from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after)
      where (v.before - array[]::text[])::text <> (v.after - array[]::text[])::text and not (v.before - array['version', 'updated_at']::text[] is distinct from v.after - array['version', 'updated_at']::text[]) limit 1;
    end if;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Category',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Category:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after)
    where v.before - array['version', 'updated_at']::text[] is distinct from v.after - array['version', 'updated_at']::text[];
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Category',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Category:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_category" o offset 0) v(before, after)
    where v.before - array['version', 'updated_at']::text[] is distinct from v.after - array['version', 'updated_at']::text[];
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_category_history"()');
alter table "stemma_category" enable always trigger "stemma_category_history_truncate";
create or replace trigger "stemma_category_history_replica" after insert or update or delete on "stemma_category" for each row when (current_setting('session_replication_role') = 'replica') execute function "stemma_category_history"();
alter table "stemma_category" enable replica trigger "stemma_category_history_replica";
create or replace function "stemma_category_link_parent_id_check"() returns trigger language plpgsql security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
declare
  new_parents bigint[];
  new_children bigint[];
  culprits text[];
begin
  if tg_op = 'INSERT' then
    select array_agg(l."parent_id"), array_agg(l."child_id") into new_parents, new_children
    from (select l."parent_id", l."child_id" from new_rows l where l."parent_id" is not null) l;
  else
    select array_agg(l."parent_id"), array_agg(l."child_id") into new_parents, new_children
    from (select l."parent_id", l."child_id" from new_rows l where l."parent_id" is not null except select l."parent_id", l."child_id" from old_rows l where l."parent_id" is not null) l;
  end if;
  if new_parents is null then return null; end if;
  if row_security_active('"stemma_category_link"'::regclass) then
    raise insufficient_privilege using constraint = 'stemma_sees_all_rows', message = format(
      'Row-level security hides rows of %s from %s, who owns its guards, so they could miss a loop. '
      'Run their script as a role with BYPASSRLS, or as the owner of a table that does not FORCE ROW LEVEL SECURITY.',
      '"stemma_category_link"'::regclass, current_user);
  end if;
  perform stemma_lock('stemma_category_link.parent_id');
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) added(parent, child)
    where exists (select l."child_id" as id from "stemma_category_link" l where l."parent_id" = added.child offset 0)
  ), above(id) as (
    select id::bigint from (select parent from suspects) start(id)
    union
    select step.id::bigint from above w cross join lateral (select l."parent_id" as id from "stemma_category_link" l where l."child_id" = w.id and l."parent_id" is not null offset 0) step)
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (
    select array_agg(step.id::text) as parents, array_agg(above.id::text) as children
    from above cross join lateral (select l."parent_id" as id from "stemma_category_link" l where l."child_id" = above.id and l."parent_id" is not null offset 0) step
  ) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    if exists (select from pg_class where oid in ('"stemma_category"'::regclass, '"stemma_category_link"'::regclass) and relrowsecurity) then
      culprits := '{}';
    end if;
    perform stemma_refuse_loop('Category', culprits, array(
      select coalesce((select r."name"::text from "stemma_category" r where r."id" = member.id::bigint), member.id)
      from unnest(culprits) member(id)));
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_category_link_parent_id_check"()');
create or replace function "stemma_category_link_parent_id_count"(parent_ids bigint[]) returns bigint
language plpgsql stable security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
begin
  return (select count(*) from "stemma_category_link" l where l."parent_id" = any(parent_ids));
end
$stemma$;
call stemma_pin('"stemma_category_link_parent_id_count"(bigint[])');
create or replace function "stemma_category_link_parent_id_nearest"(wanted_parent bigint, moving_id bigint, start numeric, upward boolean) returns numeric
language plpgsql stable security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
begin
  return case when wanted_parent is null then case when upward then (
    select l."position" from "stemma_category_link" l
    where l."parent_id" is null and l."child_id" is distinct from moving_id and l."position" > start
    order by l."position" asc limit 1)
    else (
    select l."position" from "stemma_category_link" l
    where l."parent_id" is null and l."child_id" is distinct from moving_id and l."position" < start
    order by l."position" desc limit 1) end
  else case when upward then (
    select l."position" from "stemma_category_link" l
    where l."parent_id" = wanted_parent and l."child_id" is distinct from moving_id and l."position" > start
    order by l."position" asc limit 1)
    else (
    select l."position" from "stemma_category_link" l
    where l."parent_id" = wanted_parent and l."child_id" is distinct from moving_id and l."position" < start
    order by l."position" desc limit 1) end end;
end
$stemma$;
call stemma_pin('"stemma_category_link_parent_id_nearest"(bigint, bigint, numeric, boolean)');
create or replace function "stemma_category_link_parent_id_place"() returns trigger language plpgsql security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
begin
  -- A move that keeps its old position either left the column out, and should go last, or set it to the same value on
  -- purpose. Only a trigger "of" that column can tell, so one fires first and leaves a note for the second.
  if tg_nargs = 1 or current_setting('stemma.position_given', true) = 'on' then
    perform set_config('stemma.position_given', case when tg_nargs = 1 then 'on' else 'off' end, true);
    return new;
  end if;
  perform stemma_lock('stemma_category_link.parent_id');
  new."position" := 1 + case when new."parent_id" is null
    then coalesce(floor((
    select l."position" from "stemma_category_link" l
    where l."parent_id" is null
    order by l."position" desc limit 1)), 0)
    else coalesce(floor((
    select l."position" from "stemma_category_link" l
    where l."parent_id" = new."parent_id"
    order by l."position" desc limit 1)), 0) end;
  return new;
end
$stemma$;
call stemma_pin('"stemma_category_link_parent_id_place"()');
create or replace function "stemma_category_link_parent_id_add_roots"() returns trigger language plpgsql security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
declare ids bigint[];
begin
  if tg_op = 'INSERT' then ids := array(select r."id" from new_rows r where not exists (select from "stemma_category_link" l where l."child_id" = r."id" offset 0) order by 1);
  else ids := array(select r."id" from "stemma_category" r where not exists (select from "stemma_category_link" l where l."child_id" = r."id" offset 0) order by 1);
  end if;
  if cardinality(ids) > 0 then
    perform stemma_lock('stemma_category_link.parent_id');
    insert into "stemma_category_link" ("child_id", "position")
    select root.id, coalesce(floor((
    select l."position" from "stemma_category_link" l
    where l."parent_id" is null
    order by l."position" desc limit 1)), 0) + root.number
    from unnest(ids) with ordinality root(id, number);
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_category_link_parent_id_add_roots"()');
create or replace function "stemma_category_link_parent_id_keep_roots"() returns trigger language plpgsql security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
declare ids bigint[];
begin
  if tg_op <> 'DELETE' then
    ids := array(
      select added."child_id" from new_rows added
      where exists (select from "stemma_category_link" l where l."child_id" = added."child_id" and l."parent_id" is null offset 0)
        and exists (select from "stemma_category_link" l where l."child_id" = added."child_id" and l."parent_id" is not null offset 0));
    if cardinality(ids) > 0 then
      delete from "stemma_category_link" l where l."child_id" = any(ids) and l."parent_id" is null;
    end if;
  end if;
  if tg_op <> 'INSERT' then
    ids := array(
      select removed."child_id" from old_rows removed
      where not exists (select from "stemma_category_link" l where l."child_id" = removed."child_id" offset 0)
        and exists (select from "stemma_category" r where r."id" = removed."child_id" offset 0)
      group by 1 order by min(removed."position"), 1);
    if cardinality(ids) > 0 then
    perform stemma_lock('stemma_category_link.parent_id');
    insert into "stemma_category_link" ("child_id", "position")
    select root.id, coalesce(floor((
    select l."position" from "stemma_category_link" l
    where l."parent_id" is null
    order by l."position" desc limit 1)), 0) + root.number
    from unnest(ids) with ordinality root(id, number);
  end if;
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_category_link_parent_id_keep_roots"()');
do $stemma$
declare
  recorded text;
  installed xid;
  began timestamptz;
begin
  lock table "stemma_category_link" in share mode;
  began := clock_timestamp();
  foreach recorded in array array['categoryTree', 'categoryTree roots'] loop
    select pg_trigger.xmin into installed from pg_trigger join pg_proc on pg_proc.oid = tgfoid
    where tgrelid = '"stemma_category_link"'::regclass and proname = 'stemma_category_link_links_parent_id' and tgenabled in ('O', 'A')
      and strpos(prosrc, quote_literal(recorded)) > 0
    order by age(pg_trigger.xmin) limit 1;
    if installed is null then
      insert into stemma_history_start values (recorded, began) on conflict (source) do update set at = excluded.at;
    elsif not exists (select from stemma_history_start where source = recorded) then
      insert into stemma_history_start values (recorded, coalesce((
        select at from stemma_commit c
        where age(c.xmin) < age(installed) or exists (select from stemma_change where commit_id = c.id and source = recorded offset 0)
        order by position limit 1), began));
    end if;
  end loop;
end $stemma$;
create or replace function "stemma_category_link_links_parent_id"() returns trigger language plpgsql security definer set jit = off as $stemma$
#variable_conflict use_variable
declare stemma_appended bigint;
begin
  if current_setting('session_replication_role') = 'replica' then
    if current_setting('stemma.history_copied', true) = 'on' or exists (select from pg_subscription_rel where srrelid = 'stemma_commit'::regclass) then
      perform stemma_note_unrecorded();
      return null;
    end if;
  end if;
  if tg_level = 'ROW' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then 'categoryTree' else 'categoryTree roots' end,
      case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when ((v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank')) then 'MOVED' else 'UPDATED' end else 'ROOT_ROW' end,
      'Category:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Category:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Category:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id" and old."child_id" = new."child_id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
    where case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end else true end;
    get diagnostics stemma_appended = row_count;
    if stemma_appended < 1 then
      perform stemma_note_unrecorded() from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id" and old."child_id" = new."child_id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
      where (v.before - array[]::text[])::text <> (v.after - array[]::text[])::text and not (case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end) limit 1;
    end if;
  elsif tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then 'categoryTree' else 'categoryTree roots' end,
      case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when ((v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank')) then 'MOVED' else 'UPDATED' end else 'ROOT_ROW' end,
      'Category:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Category:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Category:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after)
    where case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end else true end;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then 'categoryTree' else 'categoryTree roots' end,
      case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when ((v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank')) then 'MOVED' else 'UPDATED' end else 'ROOT_ROW' end,
      'Category:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Category:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Category:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."child_id" = n."child_id" offset 0) v(before, after)
    where case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end else true end;
    get diagnostics stemma_appended = row_count;
    if stemma_appended < (select count(*) from new_rows) then
      perform stemma_note_unrecorded() from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."child_id" = n."child_id" offset 0) v(before, after)
      where (v.before - array[]::text[])::text <> (v.after - array[]::text[])::text and not (case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end) limit 1;
    end if;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then 'categoryTree' else 'categoryTree roots' end,
      case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when ((v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank')) then 'MOVED' else 'UPDATED' end else 'ROOT_ROW' end,
      'Category:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Category:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Category:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after)
    where case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end else true end;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then 'categoryTree' else 'categoryTree roots' end,
      case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when ((v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position') or (v.before ->> 'rank') is distinct from (v.after ->> 'rank')) then 'MOVED' else 'UPDATED' end else 'ROOT_ROW' end,
      'Category:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Category:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Category:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_category_link" o offset 0) v(before, after)
    where case when not ((v.before is null or v.after is null) and (coalesce(v.after, v.before) ->> 'parent_id') is null) then case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end else true end;
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_category_link_links_parent_id"()');
alter table "stemma_category_link" enable always trigger "stemma_category_link_links_parent_id_truncate";
create or replace trigger "stemma_category_link_links_parent_id_replica" after insert or update or delete on "stemma_category_link" for each row when (current_setting('session_replication_role') = 'replica') execute function "stemma_category_link_links_parent_id"();
alter table "stemma_category_link" enable replica trigger "stemma_category_link_links_parent_id_replica";
create index if not exists "stemma_person_name_sort" on "stemma_person" (((case
    when octet_length("name") = length("name") and left("name", 200) collate "C" !~ '[0-9][^0-9]+[0-9]'
    then regexp_replace(lower(left("name", 200) collate "C"), '[0-9]+', repeat('0', 20 - coalesce(length(substring(left("name", 200) collate "C", '[0-9]+')), 0)) || chr(92) || '&')
    else regexp_replace(regexp_replace(lower(left(normalize("name"), 200) collate "und-x-icu") collate "C", '[0-9]+', repeat('0', 20) || chr(92) || '&', 'g'), '0*([0-9]{20})', chr(92) || '1', 'g')
  end) collate "und-x-icu"), "id");
do $stemma$
declare home text := (select extnamespace::regnamespace from pg_extension where extname = 'pg_trgm');
begin
  if home is not null then execute 'create index if not exists "stemma_person_name_words" on "stemma_person" using gin ((case when octet_length("name") = length("name") then upper("name" collate "C") else replace(replace(translate(upper(regexp_replace(normalize("name", nfkd) collate "C", ''['' || chr(768) || ''-'' || chr(879) || chr(1425) || ''-'' || chr(1479) || chr(1611) || ''-'' || chr(1631) || '']'', '''', ''g'') collate "und-x-icu"), ''ØŁĐÐĦ'', ''OLDDH''), ''Æ'', ''AE''), ''Œ'', ''OE'') collate "C" end) ' || home || '.gin_trgm_ops)'; end if;
end $stemma$;
create or replace function "stemma_person_version"() returns trigger language plpgsql as $stemma$
begin
  if to_jsonb(new) - array['version', 'updated_at', 'manager_id']::text[] <> to_jsonb(old) - array['version', 'updated_at', 'manager_id']::text[] then
    new."version" := old."version" + 1;
    new."updated_at" := clock_timestamp();
  end if;
  return new;
end
$stemma$;
do $stemma$
declare
  recorded text;
  installed xid;
  began timestamptz;
begin
  lock table "stemma_person" in share mode;
  began := clock_timestamp();
  foreach recorded in array array['Person'] loop
    select pg_trigger.xmin into installed from pg_trigger join pg_proc on pg_proc.oid = tgfoid
    where tgrelid = '"stemma_person"'::regclass and proname = 'stemma_person_history' and tgenabled in ('O', 'A')
      and strpos(prosrc, quote_literal(recorded)) > 0
    order by age(pg_trigger.xmin) limit 1;
    if installed is null then
      insert into stemma_history_start values (recorded, began) on conflict (source) do update set at = excluded.at;
    elsif not exists (select from stemma_history_start where source = recorded) then
      insert into stemma_history_start values (recorded, coalesce((
        select at from stemma_commit c
        where age(c.xmin) < age(installed) or exists (select from stemma_change where commit_id = c.id and source = recorded offset 0)
        order by position limit 1), began));
    end if;
  end loop;
end $stemma$;
create or replace function "stemma_person_history"() returns trigger language plpgsql security definer set jit = off as $stemma$
#variable_conflict use_variable
declare stemma_appended bigint;
begin
  if current_setting('session_replication_role') = 'replica' then
    if current_setting('stemma.history_copied', true) = 'on' or exists (select from pg_subscription_rel where srrelid = 'stemma_commit'::regclass) then
      perform stemma_note_unrecorded();
      return null;
    end if;
  end if;
  if tg_level = 'ROW' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Person',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
    where v.before - array['version', 'updated_at', 'manager_id']::text[] is distinct from v.after - array['version', 'updated_at', 'manager_id']::text[];
    get diagnostics stemma_appended = row_count;
    if stemma_appended < 1 then
      perform stemma_note_unrecorded() from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
      where (v.before - array['manager_id']::text[])::text <> (v.after - array['manager_id']::text[])::text and not (v.before - array['version', 'updated_at', 'manager_id']::text[] is distinct from v.after - array['version', 'updated_at', 'manager_id']::text[]) limit 1;
    end if;
  elsif tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Person',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after)
    where v.before - array['version', 'updated_at', 'manager_id']::text[] is distinct from v.after - array['version', 'updated_at', 'manager_id']::text[];
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Person',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after)
    where v.before - array['version', 'updated_at', 'manager_id']::text[] is distinct from v.after - array['version', 'updated_at', 'manager_id']::text[];
    get diagnostics stemma_appended = row_count;
    if stemma_appended < (select count(*) from new_rows) then
      perform stemma_note_unrecorded() from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after)
      where (v.before - array['manager_id']::text[])::text <> (v.after - array['manager_id']::text[])::text and not (v.before - array['version', 'updated_at', 'manager_id']::text[] is distinct from v.after - array['version', 'updated_at', 'manager_id']::text[]) limit 1;
    end if;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Person',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after)
    where v.before - array['version', 'updated_at', 'manager_id']::text[] is distinct from v.after - array['version', 'updated_at', 'manager_id']::text[];
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Person',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_person" o offset 0) v(before, after)
    where v.before - array['version', 'updated_at', 'manager_id']::text[] is distinct from v.after - array['version', 'updated_at', 'manager_id']::text[];
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_person_history"()');
alter table "stemma_person" enable always trigger "stemma_person_history_truncate";
create or replace trigger "stemma_person_history_replica" after insert or update or delete on "stemma_person" for each row when (current_setting('session_replication_role') = 'replica') execute function "stemma_person_history"();
alter table "stemma_person" enable replica trigger "stemma_person_history_replica";
create or replace function "stemma_parent_link_parent_id_check"() returns trigger language plpgsql security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
declare
  new_parents bigint[];
  new_children bigint[];
  culprits text[];
begin
  if tg_op = 'INSERT' then
    select array_agg(l."parent_id"), array_agg(l."child_id") into new_parents, new_children
    from (select l."parent_id", l."child_id", l."kind" from new_rows l where l."parent_id" is not null) l;
  else
    select array_agg(l."parent_id"), array_agg(l."child_id") into new_parents, new_children
    from (select l."parent_id", l."child_id", l."kind" from new_rows l where l."parent_id" is not null except select l."parent_id", l."child_id", l."kind" from old_rows l where l."parent_id" is not null) l;
  end if;
  if new_parents is null then return null; end if;
  if row_security_active('"stemma_parent_link"'::regclass) then
    raise insufficient_privilege using constraint = 'stemma_sees_all_rows', message = format(
      'Row-level security hides rows of %s from %s, who owns its guards, so they could miss a loop. '
      'Run their script as a role with BYPASSRLS, or as the owner of a table that does not FORCE ROW LEVEL SECURITY.',
      '"stemma_parent_link"'::regclass, current_user);
  end if;
  perform stemma_lock('stemma_parent_link.parent_id');
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) added(parent, child)
    where exists (select l."child_id" as id from "stemma_parent_link" l where l."parent_id" = added.child offset 0)
  ), above(id) as (
    select id::bigint from (select parent from suspects) start(id)
    union
    select step.id::bigint from above w cross join lateral (select l."parent_id" as id from "stemma_parent_link" l where l."child_id" = w.id and l."parent_id" is not null offset 0) step)
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (
    select array_agg(step.id::text) as parents, array_agg(above.id::text) as children
    from above cross join lateral (select l."parent_id" as id from "stemma_parent_link" l where l."child_id" = above.id and l."parent_id" is not null offset 0) step
  ) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    if exists (select from pg_class where oid in ('"stemma_person"'::regclass, '"stemma_parent_link"'::regclass) and relrowsecurity) then
      culprits := '{}';
    end if;
    perform stemma_refuse_loop('Person', culprits, array(
      select coalesce((select r."name"::text from "stemma_person" r where r."id" = member.id::bigint), member.id)
      from unnest(culprits) member(id)));
  end if;
  select array[added.id::text] into culprits from unnest(new_children) added(id)
  where (select count(*) from "stemma_parent_link" l where l."child_id" = added.id and l."parent_id" is not null and l."kind" = 'BIRTH') > 2 limit 1;
  if culprits is not null then
    if exists (select from pg_class where oid in ('"stemma_person"'::regclass, '"stemma_parent_link"'::regclass) and relrowsecurity) then
      culprits := '{}';
    end if;
    raise check_violation using
      message = format('%s cannot have more than 2 such parents', coalesce((array(
      select coalesce((select r."name"::text from "stemma_person" r where r."id" = member.id::bigint), member.id)
      from unnest(culprits) member(id)))[1], 'A record')),
      constraint = 'stemma_max_parents',
      detail = json_build_object('type', 'Person', 'ids', culprits, 'names', array(
      select coalesce((select r."name"::text from "stemma_person" r where r."id" = member.id::bigint), member.id)
      from unnest(culprits) member(id)), 'limit', 2);
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_parent_link_parent_id_check"()');
create or replace function "stemma_parent_link_parent_id_count"(parent_ids bigint[]) returns bigint
language plpgsql stable security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
begin
  return (select count(*) from "stemma_parent_link" l where l."parent_id" = any(parent_ids));
end
$stemma$;
call stemma_pin('"stemma_parent_link_parent_id_count"(bigint[])');
create or replace function "stemma_parent_link_parent_id_nearest"(wanted_parent bigint, moving_id bigint, start numeric, upward boolean) returns numeric
language plpgsql stable security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
begin
  return case when wanted_parent is null then case when upward then (
    select l."position" from "stemma_parent_link" l
    where l."parent_id" is null and l."child_id" is distinct from moving_id and l."position" > start
    order by l."position" asc limit 1)
    else (
    select l."position" from "stemma_parent_link" l
    where l."parent_id" is null and l."child_id" is distinct from moving_id and l."position" < start
    order by l."position" desc limit 1) end
  else case when upward then (
    select l."position" from "stemma_parent_link" l
    where l."parent_id" = wanted_parent and l."child_id" is distinct from moving_id and l."position" > start
    order by l."position" asc limit 1)
    else (
    select l."position" from "stemma_parent_link" l
    where l."parent_id" = wanted_parent and l."child_id" is distinct from moving_id and l."position" < start
    order by l."position" desc limit 1) end end;
end
$stemma$;
call stemma_pin('"stemma_parent_link_parent_id_nearest"(bigint, bigint, numeric, boolean)');
do $stemma$ begin
  alter table "stemma_parent_link" add constraint "stemma_parent_link_parent_id_order" unique nulls not distinct ("parent_id", "position") include ("child_id") deferrable;
exception when duplicate_object or duplicate_table then null;
end $stemma$;
create index if not exists "stemma_parent_link_parent_id_roots" on "stemma_parent_link" ("position") include ("child_id") where "parent_id" is null;
create or replace function "stemma_parent_link_parent_id_place"() returns trigger language plpgsql security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
begin
  -- A move that keeps its old position either left the column out, and should go last, or set it to the same value on
  -- purpose. Only a trigger "of" that column can tell, so one fires first and leaves a note for the second.
  if tg_nargs = 1 or current_setting('stemma.position_given', true) = 'on' then
    perform set_config('stemma.position_given', case when tg_nargs = 1 then 'on' else 'off' end, true);
    return new;
  end if;
  perform stemma_lock('stemma_parent_link.parent_id');
  new."position" := 1 + case when new."parent_id" is null
    then coalesce(floor((
    select l."position" from "stemma_parent_link" l
    where l."parent_id" is null
    order by l."position" desc limit 1)), 0)
    else coalesce(floor((
    select l."position" from "stemma_parent_link" l
    where l."parent_id" = new."parent_id"
    order by l."position" desc limit 1)), 0) end;
  return new;
end
$stemma$;
call stemma_pin('"stemma_parent_link_parent_id_place"()');
create or replace trigger "stemma_parent_link_parent_id_place_insert" before insert on "stemma_parent_link" for each row when (new."position" is null) execute function "stemma_parent_link_parent_id_place"();
create or replace trigger "stemma_parent_link_parent_id_place_1" before update of "position" on "stemma_parent_link" for each row when (new."position" = old."position" and new."parent_id" is distinct from old."parent_id") execute function "stemma_parent_link_parent_id_place"('given');
create or replace trigger "stemma_parent_link_parent_id_place_2" before update on "stemma_parent_link" for each row when (new."position" is null or (new."position" = old."position" and new."parent_id" is distinct from old."parent_id")) execute function "stemma_parent_link_parent_id_place"();
do $stemma$
declare
  recorded text;
  installed xid;
  began timestamptz;
begin
  lock table "stemma_parent_link" in share mode;
  began := clock_timestamp();
  foreach recorded in array array['family'] loop
    select pg_trigger.xmin into installed from pg_trigger join pg_proc on pg_proc.oid = tgfoid
    where tgrelid = '"stemma_parent_link"'::regclass and proname = 'stemma_parent_link_links_parent_id' and tgenabled in ('O', 'A')
      and strpos(prosrc, quote_literal(recorded)) > 0
    order by age(pg_trigger.xmin) limit 1;
    if installed is null then
      insert into stemma_history_start values (recorded, began) on conflict (source) do update set at = excluded.at;
    elsif not exists (select from stemma_history_start where source = recorded) then
      insert into stemma_history_start values (recorded, coalesce((
        select at from stemma_commit c
        where age(c.xmin) < age(installed) or exists (select from stemma_change where commit_id = c.id and source = recorded offset 0)
        order by position limit 1), began));
    end if;
  end loop;
end $stemma$;
create or replace function "stemma_parent_link_links_parent_id"() returns trigger language plpgsql security definer set jit = off as $stemma$
#variable_conflict use_variable
declare stemma_appended bigint;
begin
  if current_setting('session_replication_role') = 'replica' then
    if current_setting('stemma.history_copied', true) = 'on' or exists (select from pg_subscription_rel where srrelid = 'stemma_commit'::regclass) then
      perform stemma_note_unrecorded();
      return null;
    end if;
  end if;
  if tg_level = 'ROW' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'family',
      case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when ((v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position')) then 'MOVED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Person:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Person:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id" and old."child_id" = new."child_id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end;
    get diagnostics stemma_appended = row_count;
    if stemma_appended < 1 then
      perform stemma_note_unrecorded() from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id" and old."child_id" = new."child_id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
      where (v.before - array[]::text[])::text <> (v.after - array[]::text[])::text and not (case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end) limit 1;
    end if;
  elsif tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'family',
      case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when ((v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position')) then 'MOVED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Person:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Person:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'family',
      case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when ((v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position')) then 'MOVED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Person:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Person:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."child_id" = n."child_id" offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end;
    get diagnostics stemma_appended = row_count;
    if stemma_appended < (select count(*) from new_rows) then
      perform stemma_note_unrecorded() from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."child_id" = n."child_id" offset 0) v(before, after)
      where (v.before - array[]::text[])::text <> (v.after - array[]::text[])::text and not (case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end) limit 1;
    end if;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'family',
      case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when ((v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position')) then 'MOVED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Person:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Person:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'family',
      case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' when ((v.before ->> 'parent_id') is distinct from (v.after ->> 'parent_id') or (v.before ->> 'position') is distinct from (v.after ->> 'position')) then 'MOVED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'child_id'), 'Person:' || coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')), case when (v.before ->> 'parent_id') <> (v.after ->> 'parent_id') then 'Person:' || (v.after ->> 'parent_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_parent_link" o offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'parent_id'), (v.after ->> 'parent_id')) is not null
      else v.before <> v.after end;
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_parent_link_links_parent_id"()');
alter table "stemma_parent_link" enable always trigger "stemma_parent_link_links_parent_id_truncate";
create or replace trigger "stemma_parent_link_links_parent_id_replica" after insert or update or delete on "stemma_parent_link" for each row when (current_setting('session_replication_role') = 'replica') execute function "stemma_parent_link_links_parent_id"();
alter table "stemma_parent_link" enable replica trigger "stemma_parent_link_links_parent_id_replica";
create or replace function "stemma_person_manager_id_check"() returns trigger language plpgsql security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
declare
  new_parents bigint[];
  new_children bigint[];
  culprits text[];
begin
  if tg_op = 'INSERT' then
    select array_agg(l."manager_id"), array_agg(l."id") into new_parents, new_children
    from (select l."manager_id", l."id" from new_rows l where l."manager_id" is not null) l;
  else
    select array_agg(l."manager_id"), array_agg(l."id") into new_parents, new_children
    from (select l."manager_id", l."id" from new_rows l where l."manager_id" is not null except select l."manager_id", l."id" from old_rows l where l."manager_id" is not null) l;
  end if;
  if new_parents is null then return null; end if;
  if row_security_active('"stemma_person"'::regclass) then
    raise insufficient_privilege using constraint = 'stemma_sees_all_rows', message = format(
      'Row-level security hides rows of %s from %s, who owns its guards, so they could miss a loop. '
      'Run their script as a role with BYPASSRLS, or as the owner of a table that does not FORCE ROW LEVEL SECURITY.',
      '"stemma_person"'::regclass, current_user);
  end if;
  perform stemma_lock('stemma_person.manager_id');
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) added(parent, child)
    where exists (select l."id" as id from "stemma_person" l where l."manager_id" = added.child offset 0)
  ), above(id) as (
    select id::bigint from (select parent from suspects) start(id)
    union
    select step.id::bigint from above w cross join lateral (select l."manager_id" as id from "stemma_person" l where l."id" = w.id and l."manager_id" is not null offset 0) step)
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (
    select array_agg(step.id::text) as parents, array_agg(above.id::text) as children
    from above cross join lateral (select l."manager_id" as id from "stemma_person" l where l."id" = above.id and l."manager_id" is not null offset 0) step
  ) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    if exists (select from pg_class where oid in ('"stemma_person"'::regclass, '"stemma_person"'::regclass) and relrowsecurity) then
      culprits := '{}';
    end if;
    perform stemma_refuse_loop('Person', culprits, array(
      select coalesce((select r."name"::text from "stemma_person" r where r."id" = member.id::bigint), member.id)
      from unnest(culprits) member(id)));
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_person_manager_id_check"()');
create or replace function "stemma_person_manager_id_count"(parent_ids bigint[]) returns bigint
language plpgsql stable security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
begin
  return (select count(*) from "stemma_person" l where l."manager_id" = any(parent_ids));
end
$stemma$;
call stemma_pin('"stemma_person_manager_id_count"(bigint[])');
do $stemma$
declare
  recorded text;
  installed xid;
  began timestamptz;
begin
  lock table "stemma_person" in share mode;
  began := clock_timestamp();
  foreach recorded in array array['reporting'] loop
    select pg_trigger.xmin into installed from pg_trigger join pg_proc on pg_proc.oid = tgfoid
    where tgrelid = '"stemma_person"'::regclass and proname = 'stemma_person_links_manager_id' and tgenabled in ('O', 'A')
      and strpos(prosrc, quote_literal(recorded)) > 0
    order by age(pg_trigger.xmin) limit 1;
    if installed is null then
      insert into stemma_history_start values (recorded, began) on conflict (source) do update set at = excluded.at;
    elsif not exists (select from stemma_history_start where source = recorded) then
      insert into stemma_history_start values (recorded, coalesce((
        select at from stemma_commit c
        where age(c.xmin) < age(installed) or exists (select from stemma_change where commit_id = c.id and source = recorded offset 0)
        order by position limit 1), began));
    end if;
  end loop;
end $stemma$;
create or replace function "stemma_person_links_manager_id"() returns trigger language plpgsql security definer set jit = off as $stemma$
#variable_conflict use_variable
declare stemma_appended bigint;
begin
  if current_setting('session_replication_role') = 'replica' then
    if current_setting('stemma.history_copied', true) = 'on' or exists (select from pg_subscription_rel where srrelid = 'stemma_commit'::regclass) then
      perform stemma_note_unrecorded();
      return null;
    end if;
  end if;
  if tg_level = 'ROW' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'reporting',
      case when (v.before ->> 'manager_id') is null and (v.after ->> 'manager_id') is not null then 'LINKED' when (v.after ->> 'manager_id') is null and (v.before ->> 'manager_id') is not null then 'UNLINKED' when ((v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id')) then 'MOVED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')), case when (v.before ->> 'manager_id') <> (v.after ->> 'manager_id') then 'Person:' || (v.after ->> 'manager_id') end, v.before, v.after
    from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')) is not null
      else ((v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id')) end;
  elsif tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'reporting',
      case when (v.before ->> 'manager_id') is null and (v.after ->> 'manager_id') is not null then 'LINKED' when (v.after ->> 'manager_id') is null and (v.before ->> 'manager_id') is not null then 'UNLINKED' when ((v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id')) then 'MOVED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')), case when (v.before ->> 'manager_id') <> (v.after ->> 'manager_id') then 'Person:' || (v.after ->> 'manager_id') end, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')) is not null
      else ((v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id')) end;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'reporting',
      case when (v.before ->> 'manager_id') is null and (v.after ->> 'manager_id') is not null then 'LINKED' when (v.after ->> 'manager_id') is null and (v.before ->> 'manager_id') is not null then 'UNLINKED' when ((v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id')) then 'MOVED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')), case when (v.before ->> 'manager_id') <> (v.after ->> 'manager_id') then 'Person:' || (v.after ->> 'manager_id') end, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')) is not null
      else ((v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id')) end;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'reporting',
      case when (v.before ->> 'manager_id') is null and (v.after ->> 'manager_id') is not null then 'LINKED' when (v.after ->> 'manager_id') is null and (v.before ->> 'manager_id') is not null then 'UNLINKED' when ((v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id')) then 'MOVED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')), case when (v.before ->> 'manager_id') <> (v.after ->> 'manager_id') then 'Person:' || (v.after ->> 'manager_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')) is not null
      else ((v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id')) end;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'reporting',
      case when (v.before ->> 'manager_id') is null and (v.after ->> 'manager_id') is not null then 'LINKED' when (v.after ->> 'manager_id') is null and (v.before ->> 'manager_id') is not null then 'UNLINKED' when ((v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id')) then 'MOVED' else 'UPDATED' end,
      'Person:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')), case when (v.before ->> 'manager_id') <> (v.after ->> 'manager_id') then 'Person:' || (v.after ->> 'manager_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_person" o offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'manager_id'), (v.after ->> 'manager_id')) is not null
      else ((v.before ->> 'manager_id') is distinct from (v.after ->> 'manager_id')) end;
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_person_links_manager_id"()');
alter table "stemma_person" enable always trigger "stemma_person_links_manager_id_truncate";
create or replace trigger "stemma_person_links_manager_id_replica" after insert or update or delete on "stemma_person" for each row when (current_setting('session_replication_role') = 'replica') execute function "stemma_person_links_manager_id"();
alter table "stemma_person" enable replica trigger "stemma_person_links_manager_id_replica";
create index if not exists "stemma_item_name_sort" on "stemma_item" (((case
    when octet_length("name") = length("name") and left("name", 200) collate "C" !~ '[0-9][^0-9]+[0-9]'
    then regexp_replace(lower(left("name", 200) collate "C"), '[0-9]+', repeat('0', 20 - coalesce(length(substring(left("name", 200) collate "C", '[0-9]+')), 0)) || chr(92) || '&')
    else regexp_replace(regexp_replace(lower(left(normalize("name"), 200) collate "und-x-icu") collate "C", '[0-9]+', repeat('0', 20) || chr(92) || '&', 'g'), '0*([0-9]{20})', chr(92) || '1', 'g')
  end) collate "und-x-icu"), "id");
do $stemma$
declare home text := (select extnamespace::regnamespace from pg_extension where extname = 'pg_trgm');
begin
  if home is not null then execute 'create index if not exists "stemma_item_name_words" on "stemma_item" using gin ((case when octet_length("name") = length("name") then upper("name" collate "C") else replace(replace(translate(upper(regexp_replace(normalize("name", nfkd) collate "C", ''['' || chr(768) || ''-'' || chr(879) || chr(1425) || ''-'' || chr(1479) || chr(1611) || ''-'' || chr(1631) || '']'', '''', ''g'') collate "und-x-icu"), ''ØŁĐÐĦ'', ''OLDDH''), ''Æ'', ''AE''), ''Œ'', ''OE'') collate "C" end) ' || home || '.gin_trgm_ops)'; end if;
end $stemma$;
create or replace function "stemma_item_version"() returns trigger language plpgsql as $stemma$
begin
  if to_jsonb(new) - array['version', 'updated_at', 'previous_id']::text[] <> to_jsonb(old) - array['version', 'updated_at', 'previous_id']::text[] then
    new."version" := old."version" + 1;
    new."updated_at" := clock_timestamp();
  end if;
  return new;
end
$stemma$;
do $stemma$
declare
  recorded text;
  installed xid;
  began timestamptz;
begin
  lock table "stemma_item" in share mode;
  began := clock_timestamp();
  foreach recorded in array array['Item'] loop
    select pg_trigger.xmin into installed from pg_trigger join pg_proc on pg_proc.oid = tgfoid
    where tgrelid = '"stemma_item"'::regclass and proname = 'stemma_item_history' and tgenabled in ('O', 'A')
      and strpos(prosrc, quote_literal(recorded)) > 0
    order by age(pg_trigger.xmin) limit 1;
    if installed is null then
      insert into stemma_history_start values (recorded, began) on conflict (source) do update set at = excluded.at;
    elsif not exists (select from stemma_history_start where source = recorded) then
      insert into stemma_history_start values (recorded, coalesce((
        select at from stemma_commit c
        where age(c.xmin) < age(installed) or exists (select from stemma_change where commit_id = c.id and source = recorded offset 0)
        order by position limit 1), began));
    end if;
  end loop;
end $stemma$;
create or replace function "stemma_item_history"() returns trigger language plpgsql security definer set jit = off as $stemma$
#variable_conflict use_variable
declare stemma_appended bigint;
begin
  if current_setting('session_replication_role') = 'replica' then
    if current_setting('stemma.history_copied', true) = 'on' or exists (select from pg_subscription_rel where srrelid = 'stemma_commit'::regclass) then
      perform stemma_note_unrecorded();
      return null;
    end if;
  end if;
  if tg_level = 'ROW' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Item',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
    where v.before - array['version', 'updated_at', 'previous_id']::text[] is distinct from v.after - array['version', 'updated_at', 'previous_id']::text[];
    get diagnostics stemma_appended = row_count;
    if stemma_appended < 1 then
      perform stemma_note_unrecorded() from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
      where (v.before - array['previous_id']::text[])::text <> (v.after - array['previous_id']::text[])::text and not (v.before - array['version', 'updated_at', 'previous_id']::text[] is distinct from v.after - array['version', 'updated_at', 'previous_id']::text[]) limit 1;
    end if;
  elsif tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Item',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after)
    where v.before - array['version', 'updated_at', 'previous_id']::text[] is distinct from v.after - array['version', 'updated_at', 'previous_id']::text[];
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Item',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after)
    where v.before - array['version', 'updated_at', 'previous_id']::text[] is distinct from v.after - array['version', 'updated_at', 'previous_id']::text[];
    get diagnostics stemma_appended = row_count;
    if stemma_appended < (select count(*) from new_rows) then
      perform stemma_note_unrecorded() from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after)
      where (v.before - array['previous_id']::text[])::text <> (v.after - array['previous_id']::text[])::text and not (v.before - array['version', 'updated_at', 'previous_id']::text[] is distinct from v.after - array['version', 'updated_at', 'previous_id']::text[]) limit 1;
    end if;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Item',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after)
    where v.before - array['version', 'updated_at', 'previous_id']::text[] is distinct from v.after - array['version', 'updated_at', 'previous_id']::text[];
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'Item',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_item" o offset 0) v(before, after)
    where v.before - array['version', 'updated_at', 'previous_id']::text[] is distinct from v.after - array['version', 'updated_at', 'previous_id']::text[];
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_item_history"()');
alter table "stemma_item" enable always trigger "stemma_item_history_truncate";
create or replace trigger "stemma_item_history_replica" after insert or update or delete on "stemma_item" for each row when (current_setting('session_replication_role') = 'replica') execute function "stemma_item_history"();
alter table "stemma_item" enable replica trigger "stemma_item_history_replica";
create or replace function "stemma_item_previous_id_check"() returns trigger language plpgsql security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
declare
  new_parents bigint[];
  new_children bigint[];
  culprits text[];
begin
  if tg_op = 'INSERT' then
    select array_agg(l."previous_id"), array_agg(l."id") into new_parents, new_children
    from (select l."previous_id", l."id" from new_rows l where l."previous_id" is not null) l;
  else
    select array_agg(l."previous_id"), array_agg(l."id") into new_parents, new_children
    from (select l."previous_id", l."id" from new_rows l where l."previous_id" is not null except select l."previous_id", l."id" from old_rows l where l."previous_id" is not null) l;
  end if;
  if new_parents is null then return null; end if;
  if row_security_active('"stemma_item"'::regclass) then
    raise insufficient_privilege using constraint = 'stemma_sees_all_rows', message = format(
      'Row-level security hides rows of %s from %s, who owns its guards, so they could miss a loop. '
      'Run their script as a role with BYPASSRLS, or as the owner of a table that does not FORCE ROW LEVEL SECURITY.',
      '"stemma_item"'::regclass, current_user);
  end if;
  perform stemma_lock('stemma_item.previous_id');
  -- A loop needs a new link whose child has children, and lies wholly above that link.
  with recursive suspects as materialized (
    select * from unnest(new_parents, new_children) added(parent, child)
    where exists (select l."id" as id from "stemma_item" l where l."previous_id" = added.child offset 0)
  ), above(id) as (
    select id::bigint from (select parent from suspects) start(id)
    union
    select step.id::bigint from above w cross join lateral (select l."previous_id" as id from "stemma_item" l where l."id" = w.id and l."previous_id" is not null offset 0) step)
  select stemma_find_loops(links.parents, links.children, 1) into culprits
  from (
    select array_agg(step.id::text) as parents, array_agg(above.id::text) as children
    from above cross join lateral (select l."previous_id" as id from "stemma_item" l where l."id" = above.id and l."previous_id" is not null offset 0) step
  ) links
  where exists (select child from suspects intersect select id from above);
  if culprits is not null then
    if exists (select from pg_class where oid in ('"stemma_item"'::regclass, '"stemma_item"'::regclass) and relrowsecurity) then
      culprits := '{}';
    end if;
    perform stemma_refuse_loop('Item', culprits, array(
      select coalesce((select r."name"::text from "stemma_item" r where r."id" = member.id::bigint), member.id)
      from unnest(culprits) member(id)));
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_item_previous_id_check"()');
create or replace function "stemma_item_previous_id_count"(parent_ids bigint[]) returns bigint
language plpgsql stable security definer set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
#variable_conflict use_variable
begin
  return (select count(*) from "stemma_item" l where l."previous_id" = any(parent_ids));
end
$stemma$;
call stemma_pin('"stemma_item_previous_id_count"(bigint[])');
do $stemma$
declare
  recorded text;
  installed xid;
  began timestamptz;
begin
  lock table "stemma_item" in share mode;
  began := clock_timestamp();
  foreach recorded in array array['series'] loop
    select pg_trigger.xmin into installed from pg_trigger join pg_proc on pg_proc.oid = tgfoid
    where tgrelid = '"stemma_item"'::regclass and proname = 'stemma_item_links_previous_id' and tgenabled in ('O', 'A')
      and strpos(prosrc, quote_literal(recorded)) > 0
    order by age(pg_trigger.xmin) limit 1;
    if installed is null then
      insert into stemma_history_start values (recorded, began) on conflict (source) do update set at = excluded.at;
    elsif not exists (select from stemma_history_start where source = recorded) then
      insert into stemma_history_start values (recorded, coalesce((
        select at from stemma_commit c
        where age(c.xmin) < age(installed) or exists (select from stemma_change where commit_id = c.id and source = recorded offset 0)
        order by position limit 1), began));
    end if;
  end loop;
end $stemma$;
create or replace function "stemma_item_links_previous_id"() returns trigger language plpgsql security definer set jit = off as $stemma$
#variable_conflict use_variable
declare stemma_appended bigint;
begin
  if current_setting('session_replication_role') = 'replica' then
    if current_setting('stemma.history_copied', true) = 'on' or exists (select from pg_subscription_rel where srrelid = 'stemma_commit'::regclass) then
      perform stemma_note_unrecorded();
      return null;
    end if;
  end if;
  if tg_level = 'ROW' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'series',
      case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when ((v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id')) then 'MOVED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'id'), 'Item:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Item:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null
      else ((v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id')) end;
  elsif tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'series',
      case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when ((v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id')) then 'MOVED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'id'), 'Item:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Item:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null
      else ((v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id')) end;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'series',
      case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when ((v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id')) then 'MOVED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'id'), 'Item:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Item:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null
      else ((v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id')) end;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'series',
      case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when ((v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id')) then 'MOVED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'id'), 'Item:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Item:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null
      else ((v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id')) end;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'series',
      case when (v.before ->> 'previous_id') is null and (v.after ->> 'previous_id') is not null then 'LINKED' when (v.after ->> 'previous_id') is null and (v.before ->> 'previous_id') is not null then 'UNLINKED' when ((v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id')) then 'MOVED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'id'), 'Item:' || coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')), case when (v.before ->> 'previous_id') <> (v.after ->> 'previous_id') then 'Item:' || (v.after ->> 'previous_id') end, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_item" o offset 0) v(before, after)
    where case when v.before is null or v.after is null then coalesce((v.before ->> 'previous_id'), (v.after ->> 'previous_id')) is not null
      else ((v.before ->> 'previous_id') is distinct from (v.after ->> 'previous_id')) end;
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_item_links_previous_id"()');
alter table "stemma_item" enable always trigger "stemma_item_links_previous_id_truncate";
create or replace trigger "stemma_item_links_previous_id_replica" after insert or update or delete on "stemma_item" for each row when (current_setting('session_replication_role') = 'replica') execute function "stemma_item_links_previous_id"();
alter table "stemma_item" enable replica trigger "stemma_item_links_previous_id_replica";
do $stemma$
declare
  recorded text;
  installed xid;
  began timestamptz;
begin
  lock table "stemma_item_category" in share mode;
  began := clock_timestamp();
  foreach recorded in array array['itemCategories'] loop
    select pg_trigger.xmin into installed from pg_trigger join pg_proc on pg_proc.oid = tgfoid
    where tgrelid = '"stemma_item_category"'::regclass and proname = 'stemma_item_category_links_item_id' and tgenabled in ('O', 'A')
      and strpos(prosrc, quote_literal(recorded)) > 0
    order by age(pg_trigger.xmin) limit 1;
    if installed is null then
      insert into stemma_history_start values (recorded, began) on conflict (source) do update set at = excluded.at;
    elsif not exists (select from stemma_history_start where source = recorded) then
      insert into stemma_history_start values (recorded, coalesce((
        select at from stemma_commit c
        where age(c.xmin) < age(installed) or exists (select from stemma_change where commit_id = c.id and source = recorded offset 0)
        order by position limit 1), began));
    end if;
  end loop;
end $stemma$;
create or replace function "stemma_item_category_links_item_id"() returns trigger language plpgsql security definer set jit = off as $stemma$
#variable_conflict use_variable
declare stemma_appended bigint;
begin
  if current_setting('session_replication_role') = 'replica' then
    if current_setting('stemma.history_copied', true) = 'on' or exists (select from pg_subscription_rel where srrelid = 'stemma_commit'::regclass) then
      perform stemma_note_unrecorded();
      return null;
    end if;
  end if;
  if tg_level = 'ROW' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'itemCategories',
      case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'item_id'), 'Category:' || (coalesce(v.after, v.before) ->> 'category_id'), null, v.before, v.after
    from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id" and old."item_id" = new."item_id" and old."category_id" = new."category_id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
    where v.before is distinct from v.after;
    get diagnostics stemma_appended = row_count;
    if stemma_appended < 1 then
      perform stemma_note_unrecorded() from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id" and old."item_id" = new."item_id" and old."category_id" = new."category_id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
      where (v.before - array[]::text[])::text <> (v.after - array[]::text[])::text and not (v.before is distinct from v.after) limit 1;
    end if;
  elsif tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'itemCategories',
      case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'item_id'), 'Category:' || (coalesce(v.after, v.before) ->> 'category_id'), null, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after)
    where v.before is distinct from v.after;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'itemCategories',
      case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'item_id'), 'Category:' || (coalesce(v.after, v.before) ->> 'category_id'), null, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."item_id" = n."item_id" and o."category_id" = n."category_id" offset 0) v(before, after)
    where v.before is distinct from v.after;
    get diagnostics stemma_appended = row_count;
    if stemma_appended < (select count(*) from new_rows) then
      perform stemma_note_unrecorded() from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."item_id" = n."item_id" and o."category_id" = n."category_id" offset 0) v(before, after)
      where (v.before - array[]::text[])::text <> (v.after - array[]::text[])::text and not (v.before is distinct from v.after) limit 1;
    end if;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'itemCategories',
      case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'item_id'), 'Category:' || (coalesce(v.after, v.before) ->> 'category_id'), null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after)
    where v.before is distinct from v.after;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'itemCategories',
      case when v.before is null then 'LINKED' when v.after is null then 'UNLINKED' else 'UPDATED' end,
      'Item:' || (coalesce(v.after, v.before) ->> 'item_id'), 'Category:' || (coalesce(v.after, v.before) ->> 'category_id'), null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_item_category" o offset 0) v(before, after)
    where v.before is distinct from v.after;
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_item_category_links_item_id"()');
alter table "stemma_item_category" enable always trigger "stemma_item_category_links_item_id_truncate";
create or replace trigger "stemma_item_category_links_item_id_replica" after insert or update or delete on "stemma_item_category" for each row when (current_setting('session_replication_role') = 'replica') execute function "stemma_item_category_links_item_id"();
alter table "stemma_item_category" enable replica trigger "stemma_item_category_links_item_id_replica";
do $stemma$
declare
  recorded text;
  installed xid;
  began timestamptz;
begin
  lock table "stemma_relationship_type" in share mode;
  began := clock_timestamp();
  foreach recorded in array array['RelationshipType'] loop
    select pg_trigger.xmin into installed from pg_trigger join pg_proc on pg_proc.oid = tgfoid
    where tgrelid = '"stemma_relationship_type"'::regclass and proname = 'stemma_relationship_type_history' and tgenabled in ('O', 'A')
      and strpos(prosrc, quote_literal(recorded)) > 0
    order by age(pg_trigger.xmin) limit 1;
    if installed is null then
      insert into stemma_history_start values (recorded, began) on conflict (source) do update set at = excluded.at;
    elsif not exists (select from stemma_history_start where source = recorded) then
      insert into stemma_history_start values (recorded, coalesce((
        select at from stemma_commit c
        where age(c.xmin) < age(installed) or exists (select from stemma_change where commit_id = c.id and source = recorded offset 0)
        order by position limit 1), began));
    end if;
  end loop;
end $stemma$;
create or replace function "stemma_relationship_type_history"() returns trigger language plpgsql security definer set jit = off as $stemma$
#variable_conflict use_variable
declare stemma_appended bigint;
begin
  if current_setting('session_replication_role') = 'replica' then
    if current_setting('stemma.history_copied', true) = 'on' or exists (select from pg_subscription_rel where srrelid = 'stemma_commit'::regclass) then
      perform stemma_note_unrecorded();
      return null;
    end if;
  end if;
  if tg_level = 'ROW' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'RelationshipType',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'RelationshipType:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
    where v.before - array[]::text[] is distinct from v.after - array[]::text[];
    get diagnostics stemma_appended = row_count;
    if stemma_appended < 1 then
      perform stemma_note_unrecorded() from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
      where (v.before - array[]::text[])::text <> (v.after - array[]::text[])::text and not (v.before - array[]::text[] is distinct from v.after - array[]::text[]) limit 1;
    end if;
  elsif tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'RelationshipType',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'RelationshipType:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after)
    where v.before - array[]::text[] is distinct from v.after - array[]::text[];
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'RelationshipType',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'RelationshipType:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after)
    where v.before - array[]::text[] is distinct from v.after - array[]::text[];
    get diagnostics stemma_appended = row_count;
    if stemma_appended < (select count(*) from new_rows) then
      perform stemma_note_unrecorded() from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" offset 0) v(before, after)
      where (v.before - array[]::text[])::text <> (v.after - array[]::text[])::text and not (v.before - array[]::text[] is distinct from v.after - array[]::text[]) limit 1;
    end if;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'RelationshipType',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'RelationshipType:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after)
    where v.before - array[]::text[] is distinct from v.after - array[]::text[];
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'RelationshipType',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'RelationshipType:' || (coalesce(v.after, v.before) ->> 'id'), null, null, v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_relationship_type" o offset 0) v(before, after)
    where v.before - array[]::text[] is distinct from v.after - array[]::text[];
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_relationship_type_history"()');
alter table "stemma_relationship_type" enable always trigger "stemma_relationship_type_history_truncate";
create or replace trigger "stemma_relationship_type_history_replica" after insert or update or delete on "stemma_relationship_type" for each row when (current_setting('session_replication_role') = 'replica') execute function "stemma_relationship_type_history"();
alter table "stemma_relationship_type" enable replica trigger "stemma_relationship_type_history_replica";
create or replace function "stemma_relationship_version"() returns trigger language plpgsql as $stemma$
begin
  if to_jsonb(new) - array['version', 'updated_at']::text[] <> to_jsonb(old) - array['version', 'updated_at']::text[] then
    new."version" := old."version" + 1;
    new."updated_at" := clock_timestamp();
  end if;
  return new;
end
$stemma$;
do $stemma$
declare
  recorded text;
  installed xid;
  began timestamptz;
begin
  lock table "stemma_relationship" in share mode;
  began := clock_timestamp();
  foreach recorded in array array['relationships'] loop
    select pg_trigger.xmin into installed from pg_trigger join pg_proc on pg_proc.oid = tgfoid
    where tgrelid = '"stemma_relationship"'::regclass and proname = 'stemma_relationship_links_from_id' and tgenabled in ('O', 'A')
      and strpos(prosrc, quote_literal(recorded)) > 0
    order by age(pg_trigger.xmin) limit 1;
    if installed is null then
      insert into stemma_history_start values (recorded, began) on conflict (source) do update set at = excluded.at;
    elsif not exists (select from stemma_history_start where source = recorded) then
      insert into stemma_history_start values (recorded, coalesce((
        select at from stemma_commit c
        where age(c.xmin) < age(installed) or exists (select from stemma_change where commit_id = c.id and source = recorded offset 0)
        order by position limit 1), began));
    end if;
  end loop;
end $stemma$;
create or replace function "stemma_relationship_links_from_id"() returns trigger language plpgsql security definer set jit = off as $stemma$
#variable_conflict use_variable
declare stemma_appended bigint;
begin
  if current_setting('session_replication_role') = 'replica' then
    if current_setting('stemma.history_copied', true) = 'on' or exists (select from pg_subscription_rel where srrelid = 'stemma_commit'::regclass) then
      perform stemma_note_unrecorded();
      return null;
    end if;
  end if;
  if tg_level = 'ROW' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'relationships',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Relationship:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || (coalesce(v.after, v.before) ->> 'from_id'), 'Person:' || (coalesce(v.after, v.before) ->> 'to_id'), v.before, v.after
    from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id" and old."from_id" = new."from_id" and old."to_id" = new."to_id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
    where v.before is distinct from v.after;
    get diagnostics stemma_appended = row_count;
    if stemma_appended < 1 then
      perform stemma_note_unrecorded() from (
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(old."id" = new."id" and old."from_id" = new."from_id" and old."to_id" = new."to_id", false) and coalesce(version.before, version.after) is not null offset 0) v(before, after)
      where (v.before - array[]::text[])::text <> (v.after - array[]::text[])::text and not (v.before is distinct from v.after) limit 1;
    end if;
  elsif tg_op = 'INSERT' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'relationships',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Relationship:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || (coalesce(v.after, v.before) ->> 'from_id'), 'Person:' || (coalesce(v.after, v.before) ->> 'to_id'), v.before, v.after
    from (select null::jsonb, to_jsonb(n.*) from new_rows n offset 0) v(before, after)
    where v.before is distinct from v.after;
  elsif tg_op = 'UPDATE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'relationships',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Relationship:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || (coalesce(v.after, v.before) ->> 'from_id'), 'Person:' || (coalesce(v.after, v.before) ->> 'to_id'), v.before, v.after
    from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."from_id" = n."from_id" and o."to_id" = n."to_id" offset 0) v(before, after)
    where v.before is distinct from v.after;
    get diagnostics stemma_appended = row_count;
    if stemma_appended < (select count(*) from new_rows) then
      perform stemma_note_unrecorded() from (select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on o."id" = n."id" and o."from_id" = n."from_id" and o."to_id" = n."to_id" offset 0) v(before, after)
      where (v.before - array[]::text[])::text <> (v.after - array[]::text[])::text and not (v.before is distinct from v.after) limit 1;
    end if;
  elsif tg_op = 'DELETE' then
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'relationships',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Relationship:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || (coalesce(v.after, v.before) ->> 'from_id'), 'Person:' || (coalesce(v.after, v.before) ->> 'to_id'), v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from old_rows o offset 0) v(before, after)
    where v.before is distinct from v.after;
  else
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), 'relationships',
      case when v.before is null then 'CREATED' when v.after is null then 'DELETED' else 'UPDATED' end,
      'Relationship:' || (coalesce(v.after, v.before) ->> 'id'), 'Person:' || (coalesce(v.after, v.before) ->> 'from_id'), 'Person:' || (coalesce(v.after, v.before) ->> 'to_id'), v.before, v.after
    from (select to_jsonb(o.*), null::jsonb from "stemma_relationship" o offset 0) v(before, after)
    where v.before is distinct from v.after;
  end if;
  return null;
end
$stemma$;
call stemma_pin('"stemma_relationship_links_from_id"()');
alter table "stemma_relationship" enable always trigger "stemma_relationship_links_from_id_truncate";
create or replace trigger "stemma_relationship_links_from_id_replica" after insert or update or delete on "stemma_relationship" for each row when (current_setting('session_replication_role') = 'replica') execute function "stemma_relationship_links_from_id"();
alter table "stemma_relationship" enable replica trigger "stemma_relationship_links_from_id_replica";
create index if not exists "stemma_change_past_2f84c44d" on stemma_change (((before ->> 'id')::bigint), commit_id, source) where before is not null and source in ('Category', 'Item', 'Person', 'RelationshipType', 'relationships', 'reporting', 'series');
create index if not exists "stemma_change_past_09115a24" on stemma_change (((before ->> 'key')::text), commit_id, source) where before is not null and source in ('Category', 'Item', 'Person', 'reporting', 'series');
create index if not exists "stemma_change_past_b112fc8d" on stemma_change (((before ->> 'manager_id')::bigint), commit_id, source) where before is not null and source in ('Person', 'reporting');
create index if not exists "stemma_change_past_1b1192eb" on stemma_change (((before ->> 'previous_id')::bigint), commit_id, source) where before is not null and source in ('Item', 'series');
create index if not exists "stemma_change_past_6a6e20aa" on stemma_change (((before ->> 'parent_id')::bigint), commit_id, source) where before is not null and source in ('categoryTree', 'categoryTree roots', 'family');
create index if not exists "stemma_change_past_1761e830" on stemma_change (((before ->> 'child_id')::bigint), commit_id, source) where before is not null and source in ('categoryTree', 'categoryTree roots', 'family');
create index if not exists "stemma_change_past_97cba835" on stemma_change (((before ->> 'item_id')::bigint), commit_id, source) where before is not null and source in ('itemCategories');
create index if not exists "stemma_change_past_ba330f54" on stemma_change (((before ->> 'category_id')::bigint), commit_id, source) where before is not null and source in ('itemCategories');
create index if not exists "stemma_change_past_bef2e87c" on stemma_change (((before ->> 'type_id')::bigint), commit_id, source) where before is not null and source in ('relationships');
create index if not exists "stemma_change_past_be5acaa4" on stemma_change (((before ->> 'from_id')::bigint), commit_id, source) where before is not null and source in ('relationships');
create index if not exists "stemma_change_past_eb47b3aa" on stemma_change (((before ->> 'to_id')::bigint), commit_id, source) where before is not null and source in ('relationships');
create or replace function stemma_relationship_copy_flags() returns trigger language plpgsql as $stemma$
begin
  select is_symmetric, is_repeatable into new.is_symmetric, new.is_repeatable from stemma_relationship_type where id = new.type_id;
  return new;
end
$stemma$;
call stemma_pin('stemma_relationship_copy_flags()');
create or replace function stemma_relationship_type_names() returns trigger language plpgsql security definer as $stemma$
declare taken text;
begin
  perform stemma_lock('stemma_relationship_type.name');
  select own into taken from unnest(array[new.name, new.inverse_name]) own
  where exists (select from stemma_relationship_type t where t.id <> new.id and lower(own) in (lower(t.name), lower(t.inverse_name)));
  if taken is not null then
    raise unique_violation using message = format('A relationship type is named %s already', taken),
      detail = format('Key (name)=(%s) already exists.', taken), table = tg_table_name;
  end if;
  return null;
end
$stemma$;
call stemma_pin('stemma_relationship_type_names()');
`;

// Children were ordered by their links' ids, and cursors hold those, so the ids become the positions. Changing a
// column's type fills it without firing triggers, which would write a change to history for every link.
const CHILD_ORDER = `
alter table "stemma_parent_link" add column "position" numeric;
alter table "stemma_parent_link" alter column "position" type numeric using "id", alter column "position" set not null;
drop index "stemma_parent_link_parent_id_children";
`;

/** The indexes on names that the new ones replace. */
const OLD_INDEXES = ['category', 'person', 'item'].map(
  (table) => `drop index if exists stemma_${table}_name_order, stemma_${table}_name_search;`,
);

/** These tables have had history from the start, so it is whole from the earliest commit that is left. */
const HISTORY_START = `
update stemma_history_start set at = least(at, (select min(at) from stemma_commit)) where source not like '% roots';
`;

export class GuardsAndSearch extends Migration {
  override up(): void {
    for (const script of [...OLD_INDEXES, CHILD_ORDER, GUARDS, HISTORY_START]) this.addSql(script);
  }
}
