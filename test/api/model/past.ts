import { Client } from 'pg';
import { Api } from '../support/api';
import { comparePaging, compareQuestions, compareRecords } from './compare';
import { Dice } from './dice';
import { Thing, World } from './world';

/** The model as it was right after a commit. */
export interface Moment {
  commit: string;
  world: World;
}

const KINDS = ['category', 'person', 'item'] as const;

/** Keeps a copy of the model for each commit, to compare the past with. */
export class Timeline {
  readonly moments: Moment[] = [];

  constructor(private readonly api: Api) {}

  /** Notes the model as the state after the latest commit, if that is a new one. */
  async note(world: World) {
    // The pause keeps two commits out of one millisecond, so that a time names only one of them.
    const [latest] = await this.api.sql(
      `select concat_ws('-', id, nonce) as id, (select pg_sleep(0.001)) from stemma_commit order by position desc limit 1`,
    );
    if (latest && latest.id !== this.moments.at(-1)?.commit)
      this.moments.push({ commit: latest.id, world: copyOf(world) });
  }

  /** Reads a moment through the whole API, named by its commit or by that commit's time. */
  async compare({ commit, world }: Moment, dice: Dice, withPaging = false) {
    const { commits } = await this.api.data(
      `query @asOf(commit: "${commit}") { commits(last: 1) { nodes { id at } } }`,
    );
    expect(commits.nodes[0].id).toBe(commit);
    const asOf = dice.pick([`commit: "${commit}"`, `time: "${commits.nodes[0].at}"`]);
    const past = { ...this.api, data: (query: string) => this.api.data(`query @asOf(${asOf}) ${query}`) };
    for (const kind of KINDS) await compareRecords(past, world, kind, dice);
    for (const kind of ['category', 'person'] as const) await compareQuestions(past, world, kind, dice);
    await compareRoots(past, world);
    if (withPaging) await comparePaging(past, world, dice);
  }

  /** Reverts commit after commit, newest first. Each revert must bring back the rows from before its commit. */
  async revertToStart(dice: Dice) {
    const versions = new Map<string, number>();
    for (let index = this.moments.length - 1; index >= 0; index--) {
      const { commit } = this.moments[index];
      const { errors } = await this.api.attempt('revert', { commit });
      expect({ commit, errors }).toEqual({ commit, errors: undefined });
      const world = this.moments[index - 1]?.world ?? new World();
      const { category, person, item } = await this.api.data(`{
        category: categories { nodes { id key name attributes version } }
        person: people { nodes { id key name attributes version } }
        item: items { nodes { id key name attributes version } } }`);
      const things = KINDS.flatMap((kind) => world[kind]);
      const nodes = [...category.nodes, ...person.nodes, ...item.nodes];
      expect(nodes).toMatchObject(things.map(({ id, key, name, attributes }) => ({ id, key, name, attributes })));
      // Versions go on rising, so from here on the model takes the server's.
      nodes.forEach(({ id, version }, place) => {
        expect(version).toBeGreaterThanOrEqual(Math.max(things[place].version, versions.get(id) ?? 0));
        versions.set(id, (things[place].version = version));
      });
      await compareRoots(this.api, world);
      if (index % 4 === 0) await compareRecords(this.api, world, KINDS[(index / 4) % 3], dice);
    }
  }

  /** Renames two records in transactions that overlap. The one that begins first commits last. */
  async overlap(world: World) {
    const [first, second] = [world.person[0], world.item[0]];
    if (!first || !second) return;
    const slow = new Client(this.api.databaseUrl());
    await slow.connect();
    try {
      await slow.query(`begin; update stemma_person set name = name || 'x' where id = ${serialOf(first)}`);
      await this.api.sql(`update stemma_item set name = name || 'y' where id = ${serialOf(second)}`);
      await this.note(renamed(world, second, 'y'));
      await slow.query('commit');
      await this.note(renamed(world, first, 'x'));
    } finally {
      await slow.end();
    }
  }
}

export const serialOf = (thing: Thing) => Buffer.from(thing.id, 'base64url').toString().split(':')[1];

function renamed(world: World, thing: Thing, suffix: string) {
  thing.name += suffix;
  thing.version++;
  return world;
}

async function compareRoots(api: Api, world: World) {
  const { rootCategories } = await api.data('{ rootCategories { nodes { id } } }');
  expect(rootCategories.nodes).toEqual(world.roots.map(({ id }) => ({ id })));
}

/** A deep copy that keeps the relationships' types, which the model compares by identity. */
function copyOf(world: World): World {
  const copies = new Map<unknown, any>(world.relationships.map(({ type }) => [type, type]));
  const copy = (value: any) => {
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    const made = value instanceof Map ? new Map() : Array.isArray(value) ? [] : {};
    copies.set(value, made);
    if (value instanceof Map) for (const [key, entry] of value) (made as Map<any, any>).set(copy(key), copy(entry));
    else for (const [key, entry] of Object.entries(value)) made[key] = copy(entry);
    return made;
  };
  return copy(world);
}
