function nestedChildren(levels: number, indent: string): string {
  if (levels === 0) return `${indent}name`;
  const inner = nestedChildren(levels - 1, `${indent}  `);
  return `${indent}name\n${indent}children { nodes {\n${inner}\n${indent}} }`;
}

/** The tabs of a first visit. Those that name a key expect the sample data. */
export const examples: string[] = [
  `# Press Ctrl+Enter (or Cmd+Enter) to run a tab.
# The tree, eight levels deep: one SQL statement a level.
# A list gives 100 entries unless "first" asks for more.
query Tree {
  rootCategories {
    totalCount
    nodes {
${nestedChildren(7, '      ')}
    }
  }
}
`,
  `# A category may have several parents.
# "path" follows the primary ones.
query Parents {
  category(key: "historical-fiction") {
    name
    path { name }
    parents { nodes { name } }
    ancestors { edges { distance node { name } } }
  }
}
`,
  `# One person's family, reports and connections.
query Person {
  person(key: "ada") {
    name
    parents { edges { kind node { name } } }
    ancestors { edges { distance node { name } } }
    allReports { nodes { name manager { name } } }
    connections { edges { label node { name } } }
  }
  mutualConnections(of: [{ key: "ada" }, { key: "ben" }]) {
    nodes { name }
  }
}
`,
  `# The items of a subtree, and a series from its middle.
query Items {
  category(key: "fiction") {
    items(deep: true) { totalCount nodes { name } }
  }
  item(key: "voyage-2") {
    previous { name }
    next { name }
    series { nodes { name } }
  }
}
`,
  `# Adds a category with two children.
# The payload shows both ends of the new link.
mutation Create {
  createCategory(
    input: {
      name: "Poetry"
      parent: { key: "books" }
      children: [{ name: "Epic" }, { name: "Haiku" }]
    }
  ) {
    category { path { name } children { nodes { name } } }
    newParent { children { nodes { name } } }
  }
}
`,
  `# Run this, then change something in another window.
subscription Changes {
  changed {
    at
    action
    nodeType
    link
    node {
      ... on Category { name }
      ... on Person { name }
      ... on Item { name }
    }
  }
}
`,
];
