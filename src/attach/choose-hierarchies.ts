import { findTable, type AttachOptions, type ColumnChoices } from './attach-options';
import { keyFamilyOf } from './column-mapping';
import {
  guessId,
  guessTarget,
  joinedTables,
  linksIn,
  looksLikeLinks,
  namesAuthor,
  possibleParents,
  treesOf,
  type StoredHierarchy,
} from './find-hierarchies';
import { isReadable, isUnique, type StoredColumn, type StoredTable } from './read-catalogue';

/** Takes one line for the person who runs the command. */
export type Note = (line: string) => void;

/** The hierarchies of the named tables. The first one of a table's records gets the plain field names. */
export function chooseHierarchies(
  catalogue: StoredTable[],
  options: AttachOptions,
  choices: ColumnChoices,
  note: Note,
): StoredHierarchy[] {
  const named = [...new Set(options.tables.map((name) => findTable(catalogue, name)))];
  const closed = named.find((table) => !isReadable(table));
  if (closed)
    throw new Error(`This role may not read ${closed.label}. Grant it SELECT there, and USAGE on the schema.`);
  const allLinks = catalogue.filter(isReadable).flatMap((table) => linksIn(table) ?? []);

  const leftOut: string[] = [];
  const found = named.flatMap((table) => {
    const own = ownHierarchies(table, choices, note);
    const links = allLinks.filter((each) => each.records === table);
    if (links.some((each) => named.includes(each.links))) return own;
    const likely = links.filter(looksLikeLinks);
    if (own.length === 0 && likely.length === 0) leftOut.push(whyNoHierarchy(table));
    if (own.length === 0) return likely.map((each) => linksIn(each.links, choices.one('parent', each.links))!);
    for (const each of likely) note(`The link table ${each.links.label} is left out. Name it too, to serve it.`);
    return own;
  });

  const usable = found.filter((hierarchy) => {
    const reason = obstacleTo(hierarchy, choices.one('id', hierarchy.records), choices.one('scope', hierarchy.records));
    if (reason) leftOut.push(`Cannot serve ${describe(hierarchy)}: ${reason}.`);
    return !reason;
  });
  if (usable.length === 0) throw new Error(leftOut.join(' '));
  for (const line of leftOut) note(`Left out. ${line}`);
  return usable.sort((a, b) => Number(!!a.child) - Number(!!b.child));
}

function ownHierarchies(table: StoredTable, choices: ColumnChoices, note: Note): StoredHierarchy[] {
  const trees = treesOf(table);
  const parents = choices.all('parent', table);
  if (parents.length > 0) {
    return parents.map((parent) => {
      const links = linksIn(table, parent);
      const tree = trees.find((each) => each.parent === parent);
      return tree ?? (links?.parent === parent ? links : treeWithoutKey(table, parent, choices.one('id', table)));
    });
  }
  const authors = trees.filter(({ parent }) => namesAuthor(parent));
  for (const { parent } of authors) {
    note(`${table.label}.${parent.name} names an author, so it is served as a column. --parent makes it a hierarchy.`);
  }
  const others = trees.filter((tree) => !authors.includes(tree));
  const links = linksIn(table);
  return others.length > 0 || !links ? others : [links];
}

function treeWithoutKey(table: StoredTable, parent: StoredColumn, chosenId?: StoredColumn): StoredHierarchy {
  const key = table.foreignKeys.find(({ columns }) => columns.length === 1 && columns[0] === parent);
  if (key) throw new Error(`${table.label}.${parent.name} refers to ${key.target.label}, so it is no parent column.`);
  const id = chosenId ?? guessId(table);
  if (!id) throw new Error(`${table.label} has no key of one column. Name a column of distinct values with --id.`);
  const target = guessTarget(table, parent, id);
  if (target) return { records: table, links: table, parent, target };
  throw new Error(
    `${table.label}.${parent.name} (${parent.type.sql}) cannot be a parent column for the id ${id.name} (${id.type.sql}).`,
  );
}

function whyNoHierarchy(table: StoredTable): string {
  const [possible] = possibleParents(table);
  const joined = joinedTables(table);
  if (joined) return `${table.label} links ${joined}, and only links within one table are served.`;
  const advice = possible ? `Try --parent ${possible.name}.` : 'Name its parent column with --parent.';
  return `${table.label} has no foreign key to itself, and no link table. ${advice}`;
}

/** Why a hierarchy cannot be served, if so. */
export function obstacleTo(
  hierarchy: StoredHierarchy,
  chosenId?: StoredColumn,
  chosenScope?: StoredColumn,
): string | undefined {
  const { records, links, parent, child, target } = hierarchy;
  const id = chosenId ?? guessId(records);
  if (!chosenId && records.primaryKey.length > 1 && !(id && isUnique(records, id))) {
    const key = records.primaryKey.map(({ name }) => name).join(', ');
    return `the key of ${records.label} has several columns (${key}). If ${target.name} alone tells its rows apart, add --id ${target.name}`;
  }
  if (!id) return `${records.label} has no key of one column. Name a column of distinct values with --id`;
  const keys = [id, target, parent, ...(child ? [child] : [])];
  const closed = keys.find(({ readable }) => !readable);
  if (closed) return `this role may not read the column ${closed.name}`;
  const odd = keys.find((column) => !keyFamilyOf(column));
  if (odd) return `the column ${odd.name} is ${odd.type.sql}, and keys must be integer, numeric, uuid or text`;
  const scope = chosenScope ?? hierarchy.scope;
  if (scope && !scope.readable) return `this role may not read the column ${scope.name}`;
  if (target !== id && !isUnique(records, target, scope ?? target))
    return `it refers to ${target.name}, which is not unique by itself`;
  if (target !== id && child) return `it refers to ${target.name}, and a link table must refer to the id ${id.name}`;
  if (parent === id) return `the parent column ${parent.name} is the table's own key`;
  const shadowed = [records, links].find((table) => table.schema === 'public' && !table.onSearchPath);
  return shadowed && `${shadowed.label} must be on the role's search_path`;
}

export function describe({ links, parent, child }: StoredHierarchy): string {
  return child ? `${links.label} (${parent.name} above ${child.name})` : `${links.label}.${parent.name}`;
}
