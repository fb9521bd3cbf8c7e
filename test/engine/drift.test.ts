import { openOrm } from '../../src/database/orm';
import { builtInModel } from '../../src/model';
import { TYPE_GUARDS } from '../../src/model/relationship/type-guards';
import { guardsSql } from '../../src';
import { createTestDatabase } from '../support/database';

const DEFINITIONS = `
  with own as (select oid, relname from pg_class where relname like 'stemma\\_%' and relname not like 'stemma\\_migrations%')
  select format('column %s.%s %s %s %s', relname, attname, format_type(atttypid, atttypmod), attnotnull, pg_get_expr(adbin, adrelid)) as line
    from own join pg_attribute on attrelid = own.oid and attnum > 0 left join pg_attrdef on adrelid = own.oid and adnum = attnum
  union all select pg_get_indexdef(indexrelid) from own join pg_index on indrelid = own.oid
  union all select format('%s %s %s', relname, conname, pg_get_constraintdef(c.oid)) from own join pg_constraint c on conrelid = own.oid
  union all select format('%s %s', pg_get_triggerdef(t.oid), tgenabled) from own join pg_trigger t on tgrelid = own.oid and not tgisinternal
  union all select pg_get_functiondef(oid) from pg_proc where proname like 'stemma\\_%'
  order by 1`;

test('the migrations give what the entities and declarations describe', async () => {
  const [migrated, derived] = await Promise.all([createTestDatabase(), createTestDatabase({ migrated: false })]);
  const orm = await openOrm({ url: derived.url, entities: builtInModel.entities });
  try {
    await derived.query(await orm.schema.getCreateSchemaSQL({ wrap: false }));
    await derived.query(guardsSql(orm, builtInModel.declarations) + TYPE_GUARDS);
    const expected = await derived.query(DEFINITIONS);
    expect(expected.length).toBeGreaterThan(200);
    expect(await migrated.query(DEFINITIONS)).toEqual(expected);

    await derived.query(guardsSql(orm, builtInModel.declarations));
    expect(await derived.query(DEFINITIONS)).toEqual(expected);
  } finally {
    await orm.close();
    await Promise.all([migrated.drop(), derived.drop()]);
  }
});
