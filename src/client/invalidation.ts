import { fields, ownFields, recordTypes, type RecordType, type TypeName } from './fields';

/** A payload or a change as the cache stores it: by field name, whatever the alias, with references for records. */
export type StoredObject = Record<string, unknown>;

/** Cached fields that a change may have outdated. */
export interface Outdated {
  type: TypeName;
  /** `undefined` means the whole record, which was deleted. */
  fields?: string[];
  /** The records' ids; `undefined` means every record of the type. */
  ids?: string[];
  /** Keeps to the entries whose arguments, as JSON, match. */
  args?: Pick<RegExp, 'test'>;
  /** Keeps to the pages that hold `stats`. */
  withStats?: boolean;
  /** Keeps to the look-ups that found one of these records, where `null` stands for those that found none. */
  leadsTo?: (string | null)[];
}

export type Invalidation = Outdated[];

type Ids = string[] | undefined;

/** A change shows in the lists of all changes, and in the history of these records. */
function history(ids: Ids): Invalidation {
  const test = (args: string): boolean =>
    !ids || !args.includes('"node":') || ids.some((id) => args.includes(`"node":${JSON.stringify(id)}`));
  return [
    { type: 'Query', fields: ['commits'] },
    { type: 'Query', fields: ['changes'], args: { test } },
    ...recordTypes.map((type) => ({ type, ids, fields: ['history'] })),
  ];
}

/** The type of the records in a list. */
function typeIn(owner: TypeName, list: string): TypeName {
  if (/categor/i.test(list)) return 'Category';
  if (list === 'items') return 'Item';
  return owner === 'Query' ? 'Person' : owner;
}

/** The lists that are like this, whoever owns them. With `of`, only those of that type's records. */
function everyList(like: Pick<Outdated, 'args' | 'withStats'>, of?: RecordType): Invalidation {
  // Relationships and their types show on the edges of lists of people.
  const listed = of?.startsWith('Relationship') ? 'Person' : of;
  return (Object.keys(fields) as TypeName[]).map((type) => ({
    type,
    fields: fields[type].lists.filter((list) => !listed || typeIn(type, list) === listed),
    ...like,
  }));
}

/** A link anywhere can move a record into or out of a list whose `where` or `through` tests a relation. */
const testingRelations = everyList({
  args: /"(parents|children|ancestors|descendants|manager|reports|allManagers|allReports|connections|items|categories|previous|next)":\{/,
});

/** For each kind of link: the fields of its two ends, then the walks, which can change anywhere. */
const links = {
  categoryTree: (ends: Ids): Invalidation => [
    { type: 'Category', ids: ends, fields: ['parent', 'parents', 'children'] },
    {
      type: 'Category',
      fields: ['path', 'depth', 'siblings', 'ancestors', 'descendants', 'outline', 'isAncestorOf', 'cascadeCount'],
    },
    { type: 'Category', fields: ['items'], args: /"deep":true/ },
    { type: 'Query', fields: ['rootCategories', 'categoryOutline', 'commonCategoryAncestors'] },
    { type: 'Query', fields: ['category'], args: /"path":/ },
  ],
  family: (ends: Ids): Invalidation => [
    { type: 'Person', ids: ends, fields: ['parents', 'children', 'relations'] },
    { type: 'Person', fields: ['siblings', 'ancestors', 'descendants', 'descendantOutline', 'isAncestorOf'] },
    { type: 'Query', fields: ['commonPersonAncestors', 'personPath', 'kinship'] },
  ],
  // A manager and a previous part are columns of the record, so its version changes with them.
  reporting: (ends: Ids): Invalidation => [
    { type: 'Person', ids: ends, fields: ['manager', 'reports', 'relations', 'version', 'updatedAt'] },
    { type: 'Person', fields: ['allManagers', 'allReports', 'reportOutline'] },
    { type: 'Query', fields: ['orgOutline', 'personPath'] },
  ],
  series: (ends: Ids): Invalidation => [
    { type: 'Item', ids: ends, fields: ['previous', 'next', 'version', 'updatedAt'] },
    { type: 'Item', fields: ['series'] },
  ],
  itemCategories: (ends: Ids): Invalidation => [
    { type: 'Item', ids: ends, fields: ['categories'] },
    { type: 'Category', ids: ends, fields: ['items'] },
    { type: 'Category', fields: ['items'], args: /"deep":true/ },
  ],
  relationships: (ends: Ids): Invalidation => [
    { type: 'Person', ids: ends, fields: ['connections', 'relations'] },
    { type: 'Query', fields: ['connectionPath', 'personPath', 'mutualConnections'] },
  ],
};

export type Link = keyof typeof links;
export const linkNames = Object.keys(links) as Link[];

const about: Record<RecordType, { lookUp?: string; lists: string[]; links: Link[] }> = {
  Category: {
    lookUp: 'category',
    lists: ['categories', 'rootCategories', 'categoryOutline'],
    links: ['categoryTree', 'itemCategories'],
  },
  Person: { lookUp: 'person', lists: ['people', 'orgOutline'], links: ['family', 'reporting', 'relationships'] },
  Item: { lookUp: 'item', lists: ['items'], links: ['series', 'itemCategories'] },
  Relationship: { lists: [], links: ['relationships'] },
  RelationshipType: { lists: ['relationshipTypes'], links: ['relationships'] },
};

export function linked(link: Link, ends?: Ids): Invalidation {
  return [...links[link](ends), ...testingRelations, ...history(ends)];
}

/** `ids` matter only for records that a revert has brought back, since no other can have a history in the cache. */
export function created(type: RecordType, ids: Ids): Invalidation {
  const { lookUp, lists } = about[type];
  return [
    { type: 'Query', fields: lists },
    // A new root is a sibling of the other roots without being linked to anything.
    { type, fields: type === 'Category' ? ['siblings'] : [] },
    // A revert brings a record back under its old id, so a look-up by id may find it too.
    { type: 'Query', fields: ['node', ...(lookUp ? [lookUp] : [])], leadsTo: [null] },
    { type: 'Query', fields: lookUp ? [lookUp] : [], args: /"path":/ },
    ...history(ids),
  ];
}

export function updated(type: RecordType, ids?: Ids): Invalidation {
  const { lookUp } = about[type];
  return [
    { type, ids, fields: ownFields[type] },
    // Keys are unique, so a key that leads to another record still does.
    { type: 'Query', fields: lookUp ? [lookUp] : [], args: /"key":/, leadsTo: ids && [...ids, null] },
    { type: 'Query', fields: lookUp ? [lookUp] : [], args: /"path":/ },
    // A new name or attribute moves a record within, into or out of the lists that are filtered or sorted.
    ...everyList({ args: /"(where|through|sort|filter|attributes)":|"orderBy":"NAME/ }, type),
    ...everyList({ withStats: true }, type),
    ...testingRelations,
    ...(type === 'RelationshipType' ? [...created(type, ids), ...links.relationships(undefined)] : []),
    // A relationship's changes show in the history of its two people too.
    ...history(type === 'Relationship' ? undefined : ids),
  ];
}

/** Without ids, it is the look-ups and lists, all fetched again, that show which records are gone. */
export function deleted(type: RecordType, ids?: Ids): Invalidation {
  const { lookUp, lists } = about[type];
  return [
    { type, ids: ids ?? [] },
    { type: 'Query', fields: [...lists, 'node'] },
    { type: 'Query', fields: lookUp ? [lookUp] : [], leadsTo: ids },
    ...about[type].links.flatMap((link) => links[link](undefined)),
    ...testingRelations,
    ...history(undefined),
  ];
}

/** For a write whose payload does not tell what it changed. */
export function everything(): Invalidation {
  return (Object.keys(fields) as TypeName[]).map((type) => ({
    type,
    fields: [...fields[type].lists, ...fields[type].values],
  }));
}

/** The id of a record in a stored result, if the operation selected it. */
export function idOf(record: unknown): string | undefined {
  const reference = (record as { __ref?: string } | null | undefined)?.__ref;
  return reference?.slice(reference.indexOf(':') + 1);
}
