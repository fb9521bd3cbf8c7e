/** The rules of relationship types that neither an entity nor a declaration can state. */
export const TYPE_GUARDS = `create unique index stemma_relationship_type_flags on stemma_relationship_type (id, is_symmetric, is_repeatable);
alter table stemma_relationship add constraint stemma_relationship_flags foreign key (type_id, is_symmetric, is_repeatable)
  references stemma_relationship_type (id, is_symmetric, is_repeatable) on update cascade;
create or replace function stemma_relationship_copy_flags() returns trigger language plpgsql as $stemma$
begin
  select is_symmetric, is_repeatable into new.is_symmetric, new.is_repeatable from stemma_relationship_type where id = new.type_id;
  return new;
end
$stemma$;
call stemma_pin('stemma_relationship_copy_flags()');
create trigger stemma_relationship_flags_insert before insert on stemma_relationship
  for each row when (new.is_symmetric is null or new.is_repeatable is null) execute function stemma_relationship_copy_flags();
create trigger stemma_relationship_flags_update before update on stemma_relationship
  for each row when (new.type_id <> old.type_id) execute function stemma_relationship_copy_flags();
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
create trigger stemma_relationship_type_names after insert or update of name, inverse_name on stemma_relationship_type
  for each row execute function stemma_relationship_type_names();
`;
