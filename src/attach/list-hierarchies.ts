import { obstacleTo } from './choose-hierarchies';
import { joinedTables, linksIn, looksLikeLinks, namesAuthor, possibleParents, treesOf } from './find-hierarchies';
import type { StoredHierarchy } from './find-hierarchies';
import { isReadable, type StoredTable } from './read-catalogue';

/** What `stemma attach` prints when it is given no table. */
export function listHierarchies(catalogue: StoredTable[]): string[] {
  const tables = catalogue.filter(isReadable);
  const row = (hierarchy: StoredHierarchy, text: string): string[] => {
    const reason = obstacleTo(hierarchy);
    return [hierarchy.links.label, reason ? `${text}, but ${reason}` : text];
  };
  const trees = tables.flatMap(treesOf).filter(({ parent }) => !namesAuthor(parent));
  const links = tables.flatMap((table) => linksIn(table) ?? []).filter(looksLikeLinks);
  const sections: [string, string[][]][] = [
    ['Trees', trees.map((tree) => row(tree, `${tree.parent.name} refers to ${tree.target.name}`))],
    [
      'Link tables',
      links.map((link) => row(link, `${link.parent.name} above ${link.child!.name}, in ${link.records.label}`)),
    ],
    [
      'Perhaps trees, with no foreign key',
      tables.flatMap((table) => possibleParents(table).map(({ name }) => [table.label, `--parent ${name}`])),
    ],
  ];
  const width = Math.max(0, ...sections.flatMap(([, rows]) => rows.map(([label]) => label.length)));
  const lines = sections
    .filter(([, rows]) => rows.length > 0)
    .flatMap(([title, rows]) => [`${title}:`, ...rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`)]);
  const joins = tables.filter(joinedTables).map(({ label }) => label);
  const leftOut = joins.length > 0 ? [`Left out, since each links two different tables: ${joins.join(', ')}`] : [];
  if (lines.length > 0) return [...lines, ...leftOut, 'Serve one or more with: stemma attach TABLE...'];
  return [
    `Found no tree and no link table among the ${tables.length} tables and views that this role may read.`,
    ...leftOut,
    'For a parent column with no foreign key, run: stemma attach TABLE --parent COLUMN',
  ];
}
