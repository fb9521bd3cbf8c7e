import { migrations } from '../../migrations';
import { migrate } from '../database/run-migrations';
import { openOrm } from '../database/orm';
import { builtInModel } from '../model';

/** Brings the database at `url` up to date, on a connection of its own. */
export async function migrateBuiltInModel(url: string): Promise<{ applied: string[]; isNew: boolean }> {
  const orm = await openOrm({ url, entities: builtInModel.entities, migrations });
  try {
    const { applied } = await migrate(orm);
    return { applied, isNew: applied.length === migrations.length };
  } finally {
    await orm.close();
  }
}
