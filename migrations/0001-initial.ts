import { Migration } from '@mikro-orm/migrations';

// Frozen SQL: what the entities and declarations gave when this was written. A test keeps the two equal.

const TABLES = `
create table "stemma_category" (
  "id" bigserial primary key,
  "attributes" jsonb not null default '{}',
  "version" int not null default 1,
  "created_at" timestamptz(3) not null default now(),
  "updated_at" timestamptz(3) not null default now(),
  "key" text null,
  "name" text not null,
  constraint stemma_category_attributes_check check (jsonb_typeof(attributes) = 'object'),
  constraint stemma_category_key_check check (length(key) between 1 and 512),
  constraint stemma_category_name_check check (name ~ '[^[:space:]]')
);
alter table "stemma_category" add constraint "stemma_category_key_unique" unique ("key");

create table "stemma_category_link" (
  "id" bigserial primary key,
  "parent_id" bigint null,
  "child_id" bigint not null,
  "position" numeric not null,
  "rank" bigserial
);

create table "stemma_item" (
  "id" bigserial primary key,
  "attributes" jsonb not null default '{}',
  "version" int not null default 1,
  "created_at" timestamptz(3) not null default now(),
  "updated_at" timestamptz(3) not null default now(),
  "key" text null,
  "name" text not null,
  "previous_id" bigint null,
  constraint stemma_item_attributes_check check (jsonb_typeof(attributes) = 'object'),
  constraint stemma_item_key_check check (length(key) between 1 and 512),
  constraint stemma_item_name_check check (name ~ '[^[:space:]]')
);
alter table "stemma_item" add constraint "stemma_item_key_unique" unique ("key");

create table "stemma_item_category" (
  "id" bigserial primary key,
  "item_id" bigint not null,
  "category_id" bigint not null
);

create table "stemma_person" (
  "id" bigserial primary key,
  "attributes" jsonb not null default '{}',
  "version" int not null default 1,
  "created_at" timestamptz(3) not null default now(),
  "updated_at" timestamptz(3) not null default now(),
  "key" text null,
  "name" text not null,
  "first_name" text null,
  "last_name" text null,
  "manager_id" bigint null,
  constraint stemma_person_attributes_check check (jsonb_typeof(attributes) = 'object'),
  constraint stemma_person_key_check check (length(key) between 1 and 512),
  constraint stemma_person_name_check check (name ~ '[^[:space:]]')
);
alter table "stemma_person" add constraint "stemma_person_key_unique" unique ("key");

create table "stemma_parent_link" (
  "id" bigserial primary key,
  "parent_id" bigint not null,
  "child_id" bigint not null,
  "kind" text check ("kind" in ('BIRTH', 'ADOPTIVE', 'STEP', 'FOSTER', 'OTHER')) not null default 'BIRTH'
);

create table "stemma_relationship_type" (
  "id" bigserial primary key,
  "name" text not null,
  "inverse_name" text null,
  "description" text null,
  "is_symmetric" boolean not null default false,
  "is_repeatable" boolean not null default false,
  "attributes_schema" jsonb null,
  constraint stemma_relationship_type_name_check check (name ~ '[^[:space:]]'),
  constraint stemma_relationship_type_inverse_check check (inverse_name is null or (not is_symmetric and lower(inverse_name) <> lower(name)))
);

create table "stemma_relationship" (
  "id" bigserial primary key,
  "attributes" jsonb not null default '{}',
  "version" int not null default 1,
  "created_at" timestamptz(3) not null default now(),
  "updated_at" timestamptz(3) not null default now(),
  "type_id" bigint not null,
  "from_id" bigint not null,
  "to_id" bigint not null,
  "is_symmetric" boolean not null,
  "is_repeatable" boolean not null,
  constraint stemma_relationship_attributes_check check (jsonb_typeof(attributes) = 'object')
);

alter table "stemma_category_link" add constraint "stemma_category_link_parent_id_foreign" foreign key ("parent_id") references "stemma_category" ("id") on update cascade on delete cascade;
alter table "stemma_category_link" add constraint "stemma_category_link_child_id_foreign" foreign key ("child_id") references "stemma_category" ("id") on update cascade on delete cascade;

alter table "stemma_item" add constraint "stemma_item_previous_id_foreign" foreign key ("previous_id") references "stemma_item" ("id") on update cascade on delete set null;

alter table "stemma_item_category" add constraint "stemma_item_category_item_id_foreign" foreign key ("item_id") references "stemma_item" ("id") on update cascade on delete cascade;
alter table "stemma_item_category" add constraint "stemma_item_category_category_id_foreign" foreign key ("category_id") references "stemma_category" ("id") on update cascade on delete cascade;

alter table "stemma_person" add constraint "stemma_person_manager_id_foreign" foreign key ("manager_id") references "stemma_person" ("id") on update cascade on delete set null;

alter table "stemma_parent_link" add constraint "stemma_parent_link_parent_id_foreign" foreign key ("parent_id") references "stemma_person" ("id") on update cascade on delete cascade;
alter table "stemma_parent_link" add constraint "stemma_parent_link_child_id_foreign" foreign key ("child_id") references "stemma_person" ("id") on update cascade on delete cascade;

alter table "stemma_relationship" add constraint "stemma_relationship_type_id_foreign" foreign key ("type_id") references "stemma_relationship_type" ("id") on update cascade;
alter table "stemma_relationship" add constraint "stemma_relationship_from_id_foreign" foreign key ("from_id") references "stemma_person" ("id") on update cascade on delete cascade;
alter table "stemma_relationship" add constraint "stemma_relationship_to_id_foreign" foreign key ("to_id") references "stemma_person" ("id") on update cascade on delete cascade;
`;

// Before the guards, so that a new database has no history.
const RELATIONSHIP_TYPES = `
insert into stemma_relationship_type (name, inverse_name, description, is_symmetric) values
  ('FRIEND', null, 'The two are friends.', true),
  ('FAMILY', null, 'The two are related.', true),
  ('SPOUSE', null, 'The two are or were a couple.', true),
  ('FOLLOWS', 'FOLLOWED_BY', 'One follows the other.', false),
  ('BLOCKED', 'BLOCKED_BY', 'One has blocked the other.', false);
`;

const GUARDS = `
create table if not exists stemma_lock (name text primary key, holder xid8 not null) with (fillfactor = 10);
create or replace function stemma_lock(text) returns void language plpgsql set search_path from current as $stemma$
begin
  insert into stemma_lock as held values ($1, pg_current_xact_id())
  on conflict (name) do update set holder = excluded.holder where held.holder <> excluded.holder;
end
$stemma$;
create or replace function stemma_take_lock() returns trigger language plpgsql set search_path from current as $stemma$
begin
  perform stemma_lock(tg_argv[0]);
  return null;
end
$stemma$;
create or replace function stemma_find_loops(parents text[], children text[], most integer)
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
$stemma$;
create or replace function stemma_refuse_loop(type text, ids text[], names text[]) returns void language plpgsql strict as $stemma$
begin
  raise check_violation using
    message = format('%s records cannot form a loop: %s', type,
      array_to_string(names[1:50] || case when cardinality(names) > 50 then array['...'] end || names[1], ' > ')),
    constraint = 'stemma_no_loop',
    detail = json_build_object('type', type, 'ids', ids, 'names', names);
end
$stemma$;
create or replace function stemma_merge_patch(target jsonb, patch jsonb) returns jsonb
language plpgsql immutable set search_path from current as $stemma$
begin
  if jsonb_typeof(patch) <> 'object' then return patch; end if;
  if jsonb_typeof(target) is distinct from 'object' then target := '{}'; end if;
  return (
    select target - coalesce(array_agg(key), '{}') || coalesce(jsonb_object_agg(key, stemma_merge_patch(target -> key, value)) filter (where value <> 'null'), '{}')
    from jsonb_each(patch));
end
$stemma$;
do $stemma$ begin
  create extension if not exists pg_trgm;
exception when insufficient_privilege or undefined_file or feature_not_supported then
  raise notice 'pg_trgm is not available, so searches by name will not use an index';
end $stemma$;
create table if not exists stemma_idempotency (
  key text primary key,
  fingerprint text not null,
  response text,
  created_at timestamptz not null default now()
);
create index if not exists stemma_idempotency_created_at on stemma_idempotency (created_at);
create sequence if not exists stemma_commit_position;
create table if not exists stemma_commit (
  id bigint primary key default nextval('stemma_commit_position'),
  position bigint not null unique default nextval('stemma_commit_position'),
  at timestamptz not null default clock_timestamp(),
  actor text
);
create index if not exists "stemma_commit_lag" on stemma_commit ((position - id));
create table if not exists stemma_change (
  commit_id bigint not null,
  id bigserial,
  action text not null,
  source text not null,
  node text collate "C" not null,
  related_a text collate "C",
  related_b text collate "C",
  before jsonb,
  after jsonb,
  primary key (commit_id, id)
);
create index if not exists "stemma_change_node" on stemma_change (node, commit_id, id);
create index if not exists "stemma_change_related_a" on stemma_change (related_a, commit_id, id) where related_a is not null;
create index if not exists "stemma_change_related_b" on stemma_change (related_b, commit_id, id) where related_b is not null;
create or replace function stemma_current_commit() returns bigint language plpgsql set search_path from current as $stemma$
declare
  commit_id bigint := nullif(current_setting('stemma.commit', true), '');
begin
  if commit_id is null then
    insert into stemma_commit (actor) values (nullif(current_setting('stemma.actor', true), '')) returning id into commit_id;
    perform set_config('stemma.commit', commit_id::text, true);
  end if;
  return commit_id;
end
$stemma$;
create or replace function stemma_order_commit() returns trigger language plpgsql
set search_path from current set enable_seqscan = off set jit = off as $stemma$
begin
  perform pg_advisory_xact_lock(tg_relid::int, 0);
  update stemma_commit set position = default, at = default where id = new.id;
  notify stemma_change;
  return null;
end
$stemma$;
do $stemma$ begin
  create constraint trigger stemma_order_commit after insert on stemma_commit deferrable initially deferred
  for each row execute function stemma_order_commit();
exception when duplicate_object then null;
end $stemma$;
create or replace function stemma_keep_history() returns trigger language plpgsql as $stemma$
begin
  if tg_op = 'DELETE' and current_setting('stemma.pruning', true) = 'on' then return null; end if;
  if tg_op = 'UPDATE' and pg_trigger_depth() > 1 then return null; end if;
  raise insufficient_privilege using message = 'History is append-only. Use stemma prune-history to remove old changes.';
end
$stemma$;
create or replace trigger "stemma_keep_changes" before update or delete or truncate on stemma_change for each statement execute function stemma_keep_history();
create or replace trigger "stemma_keep_commits" before update or delete or truncate on stemma_commit for each statement execute function stemma_keep_history();
create index if not exists "stemma_category_name_order" on "stemma_category" (left(lower("name"), 200), "id");
do $stemma$
declare home text := (select extnamespace::regnamespace from pg_extension where extname = 'pg_trgm');
begin
  if home is not null then execute 'create index if not exists "stemma_category_name_search" on "stemma_category" using gin ("name" ' || home || '.gin_trgm_ops)'; end if;
end $stemma$;
create or replace function "stemma_category_version"() returns trigger language plpgsql  as $stemma$
#variable_conflict use_variable
begin
  if to_jsonb(new) - array['version', 'updated_at']::text[] <> to_jsonb(old) - array['version', 'updated_at']::text[] then
    new."version" := old."version" + 1;
    new."updated_at" := clock_timestamp();
  end if;
  return new;
end
$stemma$;
create or replace trigger "stemma_category_version" before update on "stemma_category" for each row execute function "stemma_category_version"();
create or replace function "stemma_category_history"() returns trigger language plpgsql set search_path from current set jit = off as $stemma$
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
$stemma$;
create or replace trigger "stemma_category_history_insert" after insert on "stemma_category" referencing new table as new_rows for each statement execute function "stemma_category_history"();
create or replace trigger "stemma_category_history_update" after update on "stemma_category" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_category_history"();
create or replace trigger "stemma_category_history_delete" after delete on "stemma_category" referencing old table as old_rows for each statement execute function "stemma_category_history"();
create or replace trigger "stemma_category_history_truncate" before truncate on "stemma_category" for each statement execute function "stemma_category_history"();
create unique index if not exists "stemma_category_link_parent_id_pairs" on "stemma_category_link" ("parent_id", "child_id");
create index if not exists "stemma_category_link_parent_id_parents" on "stemma_category_link" ("child_id", "rank") include ("parent_id");
do $stemma$ begin
  perform stemma_refuse_loop('Category', ids, array(select coalesce((select r."name"::text from "stemma_category" r where r."id" = u.id::bigint), u.id::text) from unnest(ids) u(id))) from (select stemma_find_loops(parents, children, 1) as ids from (
    select array_agg(l."parent_id"::text) as parents, array_agg(l."child_id"::text) as children from "stemma_category_link" l where l."parent_id" is not null) links) loops;
end $stemma$;
create or replace trigger "stemma_category_link_parent_id_lock" before insert or update or delete on "stemma_category_link" for each statement execute function stemma_take_lock('stemma_category_link.parent_id');
create or replace function "stemma_category_link_parent_id_check"() returns trigger language plpgsql set search_path from current set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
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
$stemma$;
create or replace trigger "stemma_category_link_parent_id_check_insert" after insert on "stemma_category_link" referencing new table as new_rows for each statement execute function "stemma_category_link_parent_id_check"();
create or replace trigger "stemma_category_link_parent_id_check_update" after update on "stemma_category_link" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_category_link_parent_id_check"();
update "stemma_category_link" l set "position" = s.n from (
  select ctid as address, row_number() over (partition by "parent_id" order by "position", "child_id") as n from "stemma_category_link") s
where l.ctid = s.address and exists (select from "stemma_category_link" group by "parent_id" having count(distinct "position") < count(*));
do $stemma$ begin
  alter table "stemma_category_link" add constraint "stemma_category_link_parent_id_order" unique nulls not distinct ("parent_id", "position") include ("child_id") deferrable;
exception when duplicate_object or duplicate_table then null;
end $stemma$;
create index if not exists "stemma_category_link_parent_id_roots" on "stemma_category_link" ("position") include ("child_id") where "parent_id" is null;
create or replace function "stemma_category_link_parent_id_place"() returns trigger language plpgsql set search_path from current set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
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
$stemma$;
create or replace trigger "stemma_category_link_parent_id_place_insert" before insert on "stemma_category_link" for each row when (new."position" is null) execute function "stemma_category_link_parent_id_place"();
create or replace trigger "stemma_category_link_parent_id_place_1" before update of "position" on "stemma_category_link" for each row when (new."position" = old."position" and new."parent_id" is distinct from old."parent_id") execute function "stemma_category_link_parent_id_place"('given');
create or replace trigger "stemma_category_link_parent_id_place_2" before update on "stemma_category_link" for each row when (new."position" is null or (new."position" = old."position" and new."parent_id" is distinct from old."parent_id")) execute function "stemma_category_link_parent_id_place"();
create unique index if not exists "stemma_category_link_parent_id_one_root" on "stemma_category_link" ("child_id") where "parent_id" is null;
do $stemma$
#variable_conflict use_variable
declare ids bigint[];
begin
  ids := array(select r."id" from "stemma_category" r where not exists (select from "stemma_category_link" l where l."child_id" = r."id" and true offset 0) order by 1);
  if cardinality(ids) > 0 then
    perform stemma_lock('stemma_category_link.parent_id');
    insert into "stemma_category_link" ("child_id", "position")
    select u.id, coalesce((select floor(l."position") from "stemma_category_link" l where l."parent_id" is null order by l."position" desc limit 1), 0) + u.n from unnest(ids) with ordinality u(id, n);
  end if;
end $stemma$;
create or replace function "stemma_category_link_parent_id_add_roots"() returns trigger language plpgsql set search_path from current set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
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
$stemma$;
create or replace trigger "stemma_category_stemma_category_link_roots_insert" after insert on "stemma_category" referencing new table as new_rows for each statement execute function "stemma_category_link_parent_id_add_roots"();
create or replace trigger "stemma_category_link_parent_id_roots_truncate" after truncate on "stemma_category_link" for each statement execute function "stemma_category_link_parent_id_add_roots"();
create or replace function "stemma_category_link_parent_id_keep_roots"() returns trigger language plpgsql set search_path from current set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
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
$stemma$;
create or replace trigger "stemma_category_link_parent_id_roots_insert" after insert on "stemma_category_link" referencing new table as new_rows for each statement execute function "stemma_category_link_parent_id_keep_roots"();
create or replace trigger "stemma_category_link_parent_id_roots_update" after update on "stemma_category_link" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_category_link_parent_id_keep_roots"();
create or replace trigger "stemma_category_link_parent_id_roots_delete" after delete on "stemma_category_link" referencing old table as old_rows for each statement execute function "stemma_category_link_parent_id_keep_roots"();
create or replace function "stemma_category_link_links_parent_id"() returns trigger language plpgsql set search_path from current set jit = off as $stemma$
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
$stemma$;
create or replace trigger "stemma_category_link_links_parent_id_insert" after insert on "stemma_category_link" referencing new table as new_rows for each statement execute function "stemma_category_link_links_parent_id"();
create or replace trigger "stemma_category_link_links_parent_id_update" after update on "stemma_category_link" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_category_link_links_parent_id"();
create or replace trigger "stemma_category_link_links_parent_id_delete" after delete on "stemma_category_link" referencing old table as old_rows for each statement execute function "stemma_category_link_links_parent_id"();
create or replace trigger "stemma_category_link_links_parent_id_truncate" before truncate on "stemma_category_link" for each statement execute function "stemma_category_link_links_parent_id"();
create index if not exists "stemma_person_name_order" on "stemma_person" (left(lower("name"), 200), "id");
do $stemma$
declare home text := (select extnamespace::regnamespace from pg_extension where extname = 'pg_trgm');
begin
  if home is not null then execute 'create index if not exists "stemma_person_name_search" on "stemma_person" using gin ("name" ' || home || '.gin_trgm_ops)'; end if;
end $stemma$;
create or replace function "stemma_person_version"() returns trigger language plpgsql  as $stemma$
#variable_conflict use_variable
begin
  if to_jsonb(new) - array['version', 'updated_at', 'manager_id']::text[] <> to_jsonb(old) - array['version', 'updated_at', 'manager_id']::text[] then
    new."version" := old."version" + 1;
    new."updated_at" := clock_timestamp();
  end if;
  return new;
end
$stemma$;
create or replace trigger "stemma_person_version" before update on "stemma_person" for each row execute function "stemma_person_version"();
create or replace function "stemma_person_history"() returns trigger language plpgsql set search_path from current set jit = off as $stemma$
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
$stemma$;
create or replace trigger "stemma_person_history_insert" after insert on "stemma_person" referencing new table as new_rows for each statement execute function "stemma_person_history"();
create or replace trigger "stemma_person_history_update" after update on "stemma_person" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_person_history"();
create or replace trigger "stemma_person_history_delete" after delete on "stemma_person" referencing old table as old_rows for each statement execute function "stemma_person_history"();
create or replace trigger "stemma_person_history_truncate" before truncate on "stemma_person" for each statement execute function "stemma_person_history"();
create unique index if not exists "stemma_parent_link_parent_id_pairs" on "stemma_parent_link" ("parent_id", "child_id");
create index if not exists "stemma_parent_link_parent_id_parents" on "stemma_parent_link" ("child_id", "id") include ("parent_id");
create index if not exists "stemma_parent_link_parent_id_children" on "stemma_parent_link" ("parent_id", "id") include ("child_id");
do $stemma$ begin
  perform stemma_refuse_loop('Person', ids, array(select coalesce((select r."name"::text from "stemma_person" r where r."id" = u.id::bigint), u.id::text) from unnest(ids) u(id))) from (select stemma_find_loops(parents, children, 1) as ids from (
    select array_agg(l."parent_id"::text) as parents, array_agg(l."child_id"::text) as children from "stemma_parent_link" l where l."parent_id" is not null) links) loops;
end $stemma$;
create or replace trigger "stemma_parent_link_parent_id_lock" before insert or update or delete on "stemma_parent_link" for each statement execute function stemma_take_lock('stemma_parent_link.parent_id');
create or replace function "stemma_parent_link_parent_id_check"() returns trigger language plpgsql set search_path from current set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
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
$stemma$;
create or replace trigger "stemma_parent_link_parent_id_check_insert" after insert on "stemma_parent_link" referencing new table as new_rows for each statement execute function "stemma_parent_link_parent_id_check"();
create or replace trigger "stemma_parent_link_parent_id_check_update" after update on "stemma_parent_link" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_parent_link_parent_id_check"();
create or replace function "stemma_parent_link_links_parent_id"() returns trigger language plpgsql set search_path from current set jit = off as $stemma$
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
$stemma$;
create or replace trigger "stemma_parent_link_links_parent_id_insert" after insert on "stemma_parent_link" referencing new table as new_rows for each statement execute function "stemma_parent_link_links_parent_id"();
create or replace trigger "stemma_parent_link_links_parent_id_update" after update on "stemma_parent_link" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_parent_link_links_parent_id"();
create or replace trigger "stemma_parent_link_links_parent_id_delete" after delete on "stemma_parent_link" referencing old table as old_rows for each statement execute function "stemma_parent_link_links_parent_id"();
create or replace trigger "stemma_parent_link_links_parent_id_truncate" before truncate on "stemma_parent_link" for each statement execute function "stemma_parent_link_links_parent_id"();
create index if not exists "stemma_person_manager_id_pairs" on "stemma_person" ("manager_id", "id");
create index if not exists "stemma_person_manager_id_roots" on "stemma_person" ("id") where "manager_id" is null;
do $stemma$ begin
  perform stemma_refuse_loop('Person', ids, array(select coalesce((select r."name"::text from "stemma_person" r where r."id" = u.id::bigint), u.id::text) from unnest(ids) u(id))) from (select stemma_find_loops(parents, children, 1) as ids from (
    select array_agg(l."manager_id"::text) as parents, array_agg(l."id"::text) as children from "stemma_person" l where l."manager_id" is not null) links) loops;
end $stemma$;
create or replace trigger "stemma_person_manager_id_lock" before update of "manager_id" on "stemma_person" for each statement execute function stemma_take_lock('stemma_person.manager_id');
create or replace function "stemma_person_manager_id_check"() returns trigger language plpgsql set search_path from current set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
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
$stemma$;
create or replace trigger "stemma_person_manager_id_check_insert" after insert on "stemma_person" referencing new table as new_rows for each statement execute function "stemma_person_manager_id_check"();
create or replace trigger "stemma_person_manager_id_check_update" after update on "stemma_person" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_person_manager_id_check"();
create or replace function "stemma_person_links_manager_id"() returns trigger language plpgsql set search_path from current set jit = off as $stemma$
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
$stemma$;
create or replace trigger "stemma_person_links_manager_id_insert" after insert on "stemma_person" referencing new table as new_rows for each statement execute function "stemma_person_links_manager_id"();
create or replace trigger "stemma_person_links_manager_id_update" after update on "stemma_person" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_person_links_manager_id"();
create or replace trigger "stemma_person_links_manager_id_delete" after delete on "stemma_person" referencing old table as old_rows for each statement execute function "stemma_person_links_manager_id"();
create or replace trigger "stemma_person_links_manager_id_truncate" before truncate on "stemma_person" for each statement execute function "stemma_person_links_manager_id"();
create index if not exists "stemma_item_name_order" on "stemma_item" (left(lower("name"), 200), "id");
do $stemma$
declare home text := (select extnamespace::regnamespace from pg_extension where extname = 'pg_trgm');
begin
  if home is not null then execute 'create index if not exists "stemma_item_name_search" on "stemma_item" using gin ("name" ' || home || '.gin_trgm_ops)'; end if;
end $stemma$;
create or replace function "stemma_item_version"() returns trigger language plpgsql  as $stemma$
#variable_conflict use_variable
begin
  if to_jsonb(new) - array['version', 'updated_at', 'previous_id']::text[] <> to_jsonb(old) - array['version', 'updated_at', 'previous_id']::text[] then
    new."version" := old."version" + 1;
    new."updated_at" := clock_timestamp();
  end if;
  return new;
end
$stemma$;
create or replace trigger "stemma_item_version" before update on "stemma_item" for each row execute function "stemma_item_version"();
create or replace function "stemma_item_history"() returns trigger language plpgsql set search_path from current set jit = off as $stemma$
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
$stemma$;
create or replace trigger "stemma_item_history_insert" after insert on "stemma_item" referencing new table as new_rows for each statement execute function "stemma_item_history"();
create or replace trigger "stemma_item_history_update" after update on "stemma_item" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_item_history"();
create or replace trigger "stemma_item_history_delete" after delete on "stemma_item" referencing old table as old_rows for each statement execute function "stemma_item_history"();
create or replace trigger "stemma_item_history_truncate" before truncate on "stemma_item" for each statement execute function "stemma_item_history"();
create unique index if not exists "stemma_item_previous_id_next" on "stemma_item" ("previous_id");
do $stemma$ begin
  perform stemma_refuse_loop('Item', ids, array(select coalesce((select r."name"::text from "stemma_item" r where r."id" = u.id::bigint), u.id::text) from unnest(ids) u(id))) from (select stemma_find_loops(parents, children, 1) as ids from (
    select array_agg(l."previous_id"::text) as parents, array_agg(l."id"::text) as children from "stemma_item" l where l."previous_id" is not null) links) loops;
end $stemma$;
create or replace trigger "stemma_item_previous_id_lock" before update of "previous_id" on "stemma_item" for each statement execute function stemma_take_lock('stemma_item.previous_id');
create or replace function "stemma_item_previous_id_check"() returns trigger language plpgsql set search_path from current set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan as $stemma$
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
$stemma$;
create or replace trigger "stemma_item_previous_id_check_insert" after insert on "stemma_item" referencing new table as new_rows for each statement execute function "stemma_item_previous_id_check"();
create or replace trigger "stemma_item_previous_id_check_update" after update on "stemma_item" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_item_previous_id_check"();
create or replace function "stemma_item_links_previous_id"() returns trigger language plpgsql set search_path from current set jit = off as $stemma$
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
$stemma$;
create or replace trigger "stemma_item_links_previous_id_insert" after insert on "stemma_item" referencing new table as new_rows for each statement execute function "stemma_item_links_previous_id"();
create or replace trigger "stemma_item_links_previous_id_update" after update on "stemma_item" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_item_links_previous_id"();
create or replace trigger "stemma_item_links_previous_id_delete" after delete on "stemma_item" referencing old table as old_rows for each statement execute function "stemma_item_links_previous_id"();
create or replace trigger "stemma_item_links_previous_id_truncate" before truncate on "stemma_item" for each statement execute function "stemma_item_links_previous_id"();
create unique index if not exists "stemma_item_category_item_id_category_id" on "stemma_item_category" ("item_id", "category_id");
create index if not exists "stemma_item_category_category_id_item_id" on "stemma_item_category" ("category_id", "item_id");
create or replace function "stemma_item_category_links_item_id"() returns trigger language plpgsql set search_path from current set jit = off as $stemma$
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
$stemma$;
create or replace trigger "stemma_item_category_links_item_id_insert" after insert on "stemma_item_category" referencing new table as new_rows for each statement execute function "stemma_item_category_links_item_id"();
create or replace trigger "stemma_item_category_links_item_id_update" after update on "stemma_item_category" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_item_category_links_item_id"();
create or replace trigger "stemma_item_category_links_item_id_delete" after delete on "stemma_item_category" referencing old table as old_rows for each statement execute function "stemma_item_category_links_item_id"();
create or replace trigger "stemma_item_category_links_item_id_truncate" before truncate on "stemma_item_category" for each statement execute function "stemma_item_category_links_item_id"();
create or replace function "stemma_relationship_type_history"() returns trigger language plpgsql set search_path from current set jit = off as $stemma$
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
$stemma$;
create or replace trigger "stemma_relationship_type_history_insert" after insert on "stemma_relationship_type" referencing new table as new_rows for each statement execute function "stemma_relationship_type_history"();
create or replace trigger "stemma_relationship_type_history_update" after update on "stemma_relationship_type" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_relationship_type_history"();
create or replace trigger "stemma_relationship_type_history_delete" after delete on "stemma_relationship_type" referencing old table as old_rows for each statement execute function "stemma_relationship_type_history"();
create or replace trigger "stemma_relationship_type_history_truncate" before truncate on "stemma_relationship_type" for each statement execute function "stemma_relationship_type_history"();
create or replace function "stemma_relationship_version"() returns trigger language plpgsql  as $stemma$
#variable_conflict use_variable
begin
  if to_jsonb(new) - array['version', 'updated_at']::text[] <> to_jsonb(old) - array['version', 'updated_at']::text[] then
    new."version" := old."version" + 1;
    new."updated_at" := clock_timestamp();
  end if;
  return new;
end
$stemma$;
create or replace trigger "stemma_relationship_version" before update on "stemma_relationship" for each row execute function "stemma_relationship_version"();
create index if not exists "stemma_relationship_from_id_links" on "stemma_relationship" ("from_id", "id") include ("to_id", "type_id", "is_symmetric");
create index if not exists "stemma_relationship_from_id_to_id" on "stemma_relationship" ("from_id", "to_id");
create index if not exists "stemma_relationship_to_id_links" on "stemma_relationship" ("to_id", "id") include ("from_id", "type_id", "is_symmetric");
create unique index if not exists "stemma_relationship_from_id_once" on "stemma_relationship" ((case when "is_symmetric" then least("from_id", "to_id") else "from_id" end), (case when "is_symmetric" then greatest("from_id", "to_id") else "to_id" end), "type_id") nulls not distinct where not "is_repeatable";
do $stemma$ begin
  alter table "stemma_relationship" add constraint "stemma_relationship_from_id_no_self_link" check ("from_id" <> "to_id");
exception when duplicate_object or duplicate_table then null;
end $stemma$;
create or replace function "stemma_relationship_links_from_id"() returns trigger language plpgsql set search_path from current set jit = off as $stemma$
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
$stemma$;
create or replace trigger "stemma_relationship_links_from_id_insert" after insert on "stemma_relationship" referencing new table as new_rows for each statement execute function "stemma_relationship_links_from_id"();
create or replace trigger "stemma_relationship_links_from_id_update" after update on "stemma_relationship" referencing old table as old_rows new table as new_rows for each statement execute function "stemma_relationship_links_from_id"();
create or replace trigger "stemma_relationship_links_from_id_delete" after delete on "stemma_relationship" referencing old table as old_rows for each statement execute function "stemma_relationship_links_from_id"();
create or replace trigger "stemma_relationship_links_from_id_truncate" before truncate on "stemma_relationship" for each statement execute function "stemma_relationship_links_from_id"();
create unique index stemma_relationship_type_flags on stemma_relationship_type (id, is_symmetric, is_repeatable);
alter table stemma_relationship add constraint stemma_relationship_flags foreign key (type_id, is_symmetric, is_repeatable)
  references stemma_relationship_type (id, is_symmetric, is_repeatable) on update cascade;
create function stemma_relationship_copy_flags() returns trigger language plpgsql set search_path from current as $stemma$
begin
  select is_symmetric, is_repeatable into new.is_symmetric, new.is_repeatable from stemma_relationship_type where id = new.type_id;
  return new;
end
$stemma$;
create trigger stemma_relationship_flags_insert before insert on stemma_relationship
  for each row when (new.is_symmetric is null or new.is_repeatable is null) execute function stemma_relationship_copy_flags();
create trigger stemma_relationship_flags_update before update on stemma_relationship
  for each row when (new.type_id <> old.type_id) execute function stemma_relationship_copy_flags();
create function stemma_relationship_type_names() returns trigger language plpgsql set search_path from current as $stemma$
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
$stemma$;
create trigger stemma_relationship_type_names after insert or update of name, inverse_name on stemma_relationship_type
  for each row execute function stemma_relationship_type_names();
`;

export class Initial extends Migration {
  override up(): void {
    for (const script of [TABLES, RELATIONSHIP_TYPES, GUARDS]) this.addSql(script);
  }
}
