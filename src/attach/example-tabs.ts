import { capitalized } from './graphql-names';
import type { PlannedHierarchy, PlannedTable } from './plan-tables';

/** The playground's first tabs. None needs an id or a value, so each runs as it is on any rows. */
export function exampleTabs(tables: PlannedTable[]): string[] {
  return tables.flatMap((table) => [
    ...table.hierarchies.flatMap((hierarchy) => hierarchyTabs(table, hierarchy)),
    questionTab(table),
  ]);
}

function labelOf({ id, name, columns }: PlannedTable): string {
  const text = name ?? columns.find((column) => column.shown && !column.isId && column.graphql === String);
  return [...new Set([id.name, text?.name ?? id.name])].join(' ');
}

function hierarchyTabs(table: PlannedTable, { fields, queries, suffix }: PlannedHierarchy): string[] {
  const label = labelOf(table);
  const name = (kind: string): string => `${table.type}${kind}${suffix}`;
  return [
    `# Press Ctrl+Enter (or Cmd+Enter) to run a tab.
# The top three levels: one SQL statement a level.
query ${name('Tree')} {
  ${queries.roots}(first: 10) {
    totalCount
    nodes {
      ${label}
      ${fields.children}(first: 10) { nodes {
        ${label}
        ${fields.children}(first: 10) { totalCount nodes { ${label} } }
      } }
    }
  }
}
`,
    `# The whole hierarchy as one flat list, parents first.
query ${name('Outline')} {
  ${queries.outline}(first: 100) {
    edges { depth node { ${label} } }
    pageInfo { hasNextPage endCursor }
  }
}
`,
    `# What is above and below each record.
query ${name('Relatives')} {
  ${table.queries.all}(first: 10) {
    nodes {
      ${label}
      ${fields.depth}
      ${fields.parent} { ${label} }
      ${fields.path} { ${label} }
      ${fields.descendants} { totalCount }
    }
  }
}
`,
  ];
}

function questionTab(table: PlannedTable): string {
  const { columns, hierarchies, queries, name, id } = table;
  const number = columns.find(({ shown, stats, isId }) => shown && stats && !isId);
  const sorted = number ?? name ?? id;
  const enumValue = sorted.name.replace(/([a-z\d])([A-Z])/g, '$1_$2').toUpperCase();
  const stats = number ? `\n    stats(field: ${enumValue}) { count sum min max average }` : '';
  return `# The records that have children, sorted${number ? ' and totalled' : ''}.
query ${capitalized(queries.all)}WithChildren {
  ${queries.all}(
    where: { ${hierarchies[0].fields.children}: {} }
    sort: [{ field: ${enumValue}, descending: true }]
    first: 10
  ) {
    totalCount${stats}
    nodes { ${[...new Set([...labelOf(table).split(' '), sorted.name])].join(' ')} }
  }
}
`;
}
