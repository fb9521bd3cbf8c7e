import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { importFile } from '../../../src/transfer/import-file';
import { Api } from '../support/api';
import { Dice } from './dice';
import { serialOf } from './past';
import { drop, Thing, World } from './world';

/** Writes that do not come through the API, each with what it does to the model. */
export const OUTSIDE_WRITES: Record<string, (api: Api, world: World, dice: Dice) => Promise<unknown>> = {
  async plainDelete(api, world, dice) {
    const item = dice.pick(world.item);
    if (!item) return;
    await api.sql(`delete from stemma_item where id = ${serialOf(item)}`);
    // Plain SQL splits the series.
    const rest = item.series.splice(item.series.indexOf(item)).slice(1);
    for (const part of rest) part.series = rest;
    drop(world.item, item);
  },

  async truncateLinks(api, world) {
    await api.sql('truncate stemma_category_link, stemma_item_category');
    for (const category of world.category) Object.assign(category, { parents: [], children: [] });
    for (const item of world.item) item.categories = [];
    world.roots = [...world.category];
  },

  async truncatePeople(api, world) {
    await api.sql('truncate stemma_person cascade');
    Object.assign(world, { person: [], relationships: [] });
  },

  async importCategories(api, world) {
    const folder = mkdtempSync(join(tmpdir(), 'stemma-'));
    try {
      const file = join(folder, 'tree.csv');
      writeFileSync(file, 'id,name,parent_id\nfile0,oak,\nfile1,fir,file0\nfile2,yew,file0\n');
      await importFile((work) => work(api.databaseUrl()), 'categories', file, {});
    } finally {
      rmSync(folder, { recursive: true });
    }
    const things: Thing[] = [];
    for (const [index, name] of ['oak', 'fir', 'yew'].entries())
      things.push(new Thing((await api.category(`file${index}`, 'id')).id, { key: `file${index}`, name }));
    const [top, ...children] = things;
    top.children = children;
    for (const child of children) child.parents = [top];
    world.category.push(...things);
    world.roots.push(top);
  },
};
