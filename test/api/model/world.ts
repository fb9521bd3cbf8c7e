import { distancesFrom } from '../support/walks';
import { Dice } from './dice';

export type Kind = 'category' | 'person' | 'item';

/** A category, person or item as plain objects and arrays, with no knowledge of how the server stores it. */
export class Thing {
  key: string | null = null;
  name = '';
  attributes = {};
  version = 1;
  parents: Thing[] = [];
  children: Thing[] = [];
  parentKinds = new Map<Thing, string>();
  manager?: Thing;
  categories: Thing[] = [];
  series: Thing[] = [this];

  constructor(
    readonly id: string,
    fields: { key?: string | null; name: string; attributes?: object },
  ) {
    Object.assign(this, { key: fields.key ?? null, name: fields.name, attributes: fields.attributes ?? {} });
  }
}

export interface Relationship {
  id: string;
  type: (typeof TYPES)[number];
  from: Thing;
  to: Thing;
  attributes: object;
}

export const TYPES = [
  { name: 'FRIEND', inverseName: undefined, symmetric: true, repeatable: false },
  { name: 'FOLLOWS', inverseName: 'FOLLOWED_BY', symmetric: false, repeatable: false },
  { name: 'SOLD_TO', inverseName: 'BOUGHT_FROM', symmetric: false, repeatable: true },
];
export const TYPE_NAMES = ['FRIEND', 'FOLLOWS', 'FOLLOWED_BY', 'SOLD_TO', 'BOUGHT_FROM'];
export const typeNamed = (name: string) => TYPES.find((type) => type.name === name || type.inverseName === name)!;

/** Each list is oldest first. */
export class World {
  category: Thing[] = [];
  person: Thing[] = [];
  item: Thing[] = [];
  roots: Thing[] = [];
  relationships: Relationship[] = [];
}

/** One mutation: what to send, which errors would be right, and what it does if none is. */
export interface Plan {
  input: object;
  selection?: string;
  errors?: Record<string, unknown>;
  apply(payload: any): void;
}
/** Gives nothing where the world lacks what the mutation needs. */
export type Planner = (world: World, dice: Dice) => Plan | undefined;

export const up = (thing: Thing) => thing.parents;
export const down = (thing: Thing) => thing.children;
export const managers = (thing: Thing) => (thing.manager ? [thing.manager] : []);
export const closesLoop = (child: Thing, parent?: Thing | null, step = up) =>
  !!parent && (parent === child || distancesFrom(parent, step).has(child));

export const refTo = (thing?: Thing | null) => thing && (thing.key ? { key: thing.key } : { id: thing.id });
export const idOf = (thing?: { id: string } | null) => (thing ? { id: thing.id } : null);
export const sortedIds = (things: { id: string }[]) => things.map((thing) => thing.id).sort();
export function drop<T>(list: T[], element: T) {
  if (list.includes(element)) list.splice(list.indexOf(element), 1);
}

/** The order in which one mutation creates several records is the server's choice, and shows in their ids. */
const serial = (thing: Thing) => Number(Buffer.from(thing.id, 'base64url').toString().split(':')[1]);
export const byAge = (a: Thing, b: Thing) => serial(a) - serial(b);
