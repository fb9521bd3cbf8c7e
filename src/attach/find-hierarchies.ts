import { keyFamilyOf } from './column-mapping';
import { nounsOf, wordsIn } from './graphql-names';
import { isUnique, type ForeignKey, type StoredColumn, type StoredTable } from './read-catalogue';

/** A parent column: in the records' own table, or with a child column in a link table. */
export interface StoredHierarchy {
  records: StoredTable;
  links: StoredTable;
  parent: StoredColumn;
  child?: StoredColumn;
  /** The column of the records that `parent` and `child` refer to. */
  target: StoredColumn;
  /** The column that a foreign key of two columns has on both of its sides. */
  scope?: StoredColumn;
}

/** From the likeliest name of a parent column down. */
const UPWARD = [
  /parent|^pid\b/,
  /manager|reportsto|supervisor|boss|^mgr|replyto|broader|ancestor|assembly|prereq|^(super|master)\b/,
  /^(from|source|src|whole|container|requires)(id)?\b/,
];
const DOWNWARD = /child|narrower|descendant|component|^(to|target|dst|dest|part|sub|member)(id)?\b/;
/** A column that says who wrote a row refers to a table of users, and is no link between records. */
const AUTHOR =
  /^(last)?(create|write|update|modifie|change|delete|edite|approve|insert)d?(by|uid|user)|^(crea|upda)t[eo]r/;

const spelled = (column: StoredColumn): string => wordsIn(column.name).join('');

/** The patterns above are tried on a name's first word, followed by all its words run together. */
const isNamedLike = (pattern: RegExp, column: StoredColumn): boolean =>
  pattern.test(`${wordsIn(column.name)[0]} ${spelled(column)}`);

function upwardRank(column: StoredColumn): number {
  const rank = UPWARD.findIndex((pattern) => isNamedLike(pattern, column));
  return rank >= 0 ? rank : UPWARD.length + Number(isNamedLike(DOWNWARD, column));
}

export function namesAuthor(column: StoredColumn): boolean {
  return AUTHOR.test(spelled(column));
}

/** The table's foreign keys to itself, the likeliest parent first. */
export function treesOf(table: StoredTable): StoredHierarchy[] {
  const trees = table.foreignKeys.flatMap(({ columns, target, targetColumns }): StoredHierarchy[] => {
    const differing = columns.filter((column, index) => column !== targetColumns[index]);
    if (target !== table || differing.length === 0) return [];
    const [parent] = differing;
    const scope = columns.length === 2 ? columns.find((column) => !differing.includes(column)) : undefined;
    return [{ records: table, links: table, parent, target: targetColumns[columns.indexOf(parent)], scope }];
  });
  return trees
    .filter(({ parent }, index) => trees.findIndex((tree) => tree.parent === parent) === index)
    .sort((a, b) => upwardRank(a.parent) - upwardRank(b.parent));
}

/** The table as a link table: two foreign keys to one other table. `parent` says which of them leads up. */
export function linksIn(table: StoredTable, parent?: StoredColumn): StoredHierarchy | undefined {
  const keys = table.foreignKeys.filter(
    ({ columns, target }) => columns.length === 1 && target !== table && !namesAuthor(columns[0]),
  );
  const rank = ({ columns: [column] }: ForeignKey): number => (column === parent ? -1 : upwardRank(column));
  for (const up of keys.toSorted((a, b) => rank(a) - rank(b))) {
    const others = keys.filter(
      (key) => key.targetColumns[0] === up.targetColumns[0] && key.columns[0] !== up.columns[0],
    );
    const down = others.find((key) => isNamedLike(DOWNWARD, key.columns[0])) ?? others[0];
    if (down) {
      const [records, target] = [up.target, up.targetColumns[0]];
      return { records, links: table, parent: up.columns[0], child: down.columns[0], target };
    }
  }
  return undefined;
}

/** An order with two addresses has two such keys too. A link table is known by its key, its names or having no more. */
export function looksLikeLinks({ links, parent, child }: StoredHierarchy): boolean {
  const isDirected = upwardRank(parent) < UPWARD.length - 1 || isNamedLike(DOWNWARD, child!);
  return isUnique(links, parent, child!) || links.columns.length <= 3 || isDirected;
}

/** For a table whose key is two foreign keys to different tables: those two, for a message. */
export function joinedTables({ uniqueKeys, foreignKeys }: StoredTable): string | undefined {
  const targetOf = (column: StoredColumn): string | undefined =>
    foreignKeys.find(({ columns }) => columns.length === 1 && columns[0] === column)?.target.label;
  return uniqueKeys
    .map((key) => key.map(targetOf))
    .find(([one, other, third]) => one && other && one !== other && !third)
    ?.slice(0, 2)
    .join(' with ');
}

/** The columns whose names and types suggest a parent, although they have no foreign key. */
export function possibleParents(table: StoredTable): StoredColumn[] {
  return table.columns.filter(
    (column) =>
      upwardRank(column) < UPWARD.length - 1 &&
      !table.primaryKey.includes(column) &&
      !table.foreignKeys.some(({ columns }) => columns.includes(column)) &&
      /(id|code|key|no|number|parent|reportsto|replyto|mgr|manager)$/.test(spelled(column)) &&
      guessTarget(table, column, guessId(table)) !== undefined,
  );
}

/** The column that tells a table's records apart, as far as its keys or the usual names say. */
export function guessId(table: StoredTable): StoredColumn | undefined {
  const usual = ['id', `${nounsOf(table.name).one.toLowerCase()}id`];
  if (table.primaryKey.length === 1) return table.primaryKey[0];
  const unique = table.columns.filter((column) => isUnique(table, column));
  const named = (column: StoredColumn): boolean => usual.includes(spelled(column));
  return unique.find(named) ?? unique.find(({ nullable }) => !nullable) ?? table.columns.find(named);
}

/** What a parent column without a foreign key refers to: `parent_code` to a unique `code`, and otherwise to the id. */
export function guessTarget(
  table: StoredTable,
  parent: StoredColumn,
  id: StoredColumn | undefined,
): StoredColumn | undefined {
  const named = table.columns.filter((column) => isUnique(table, column) && spelled(parent).endsWith(spelled(column)));
  const family = keyFamilyOf(parent);
  return [...named, id].find((column) => column && column !== parent && family && keyFamilyOf(column) === family);
}
