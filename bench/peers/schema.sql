-- What the peers serve: views and functions over Stemma's own tables, so all three read the same rows.
create schema peer;

create view peer.category as select id, key, name from stemma_category;
create view peer.person as select id, key, name from stemma_person;
comment on view peer.category is E'@primaryKey id\n@unique key';
comment on view peer.person is E'@primaryKey id\n@unique key';

create function peer.category_parent(category peer.category) returns peer.category language sql stable as $$
  select parent.* from peer.category parent
  where parent.id = (select parent_id from stemma_category_link where child_id = category.id order by rank limit 1)
$$;

-- PostgreSQL inlines this into the peer's statement, so the peer's LIMIT ends the index scan.
create function peer.category_children(category peer.category) returns setof peer.category language sql stable as $$
  select child.* from stemma_category_link link join peer.category child on child.id = link.child_id
  where link.parent_id = category.id order by link.position
$$;

-- Walks list each record once, nearest first, as Stemma's do.
create function peer.category_ancestors(category peer.category) returns setof peer.category language sql stable as $$
  with recursive walk (id, distance) as (
    select parent_id, 1 from stemma_category_link where child_id = category.id
    union
    select link.parent_id, walk.distance + 1 from walk join stemma_category_link link on link.child_id = walk.id
  )
  select found.* from (select id, min(distance) as distance from walk group by id order by 2, 1) nearest
  join peer.category found using (id) order by nearest.distance, nearest.id
$$;

create function peer.category_descendants(category peer.category) returns setof peer.category language sql stable as $$
  with recursive walk (id, distance) as (
    select child_id, 1 from stemma_category_link where parent_id = category.id
    union
    select link.child_id, walk.distance + 1 from walk join stemma_category_link link on link.parent_id = walk.id
  )
  select found.* from (select id, min(distance) as distance from walk group by id order by 2, 1) nearest
  join peer.category found using (id) order by nearest.distance, nearest.id
$$;

-- A connection's totalCount would run the function above again, sort and join included. This is cheaper.
create function peer.category_descendant_count(category peer.category) returns int language sql stable as $$
  with recursive walk (id) as (
    select child_id from stemma_category_link where parent_id = category.id
    union
    select link.child_id from walk join stemma_category_link link on link.parent_id = walk.id
  )
  select count(*)::int from walk
$$;

create function peer.person_connections(person peer.person, type_name text) returns setof peer.person
language sql stable as $$
  select other.* from (
    select id, type_id, to_id as other_id from stemma_relationship where from_id = person.id
    union all
    select id, type_id, from_id from stemma_relationship where to_id = person.id
  ) link join peer.person other on other.id = link.other_id
  where link.type_id = (select id from stemma_relationship_type where name = type_name) order by link.id
$$;

-- The database's triggers check this move for loops and record its history, as they do for Stemma's.
create function peer.move_category(key text, to_key text) returns peer.category language plpgsql as $$
declare
  moved peer.category;
  target bigint := (select id from stemma_category category where category.key = to_key);
begin
  perform stemma_lock('stemma_category_link.parent_id');
  select * into strict moved from peer.category where category.key = move_category.key;
  update stemma_category_link
  set parent_id = target,
      position = (select coalesce(max(position), 0) + 1 from stemma_category_link where parent_id = target)
  where id = (select id from stemma_category_link where child_id = moved.id order by rank limit 1);
  return moved;
end
$$;
