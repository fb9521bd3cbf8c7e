/** Breadth first: everything that `step` reaches from `start`, itself left out, with its shortest distance. */
export function distancesFrom<T>(start: T, step: (node: T) => T[]): Map<T, number> {
  const distances = new Map([[start, 0]]);
  for (const [node, distance] of distances) {
    for (const next of step(node)) if (!distances.has(next)) distances.set(next, distance + 1);
  }
  distances.delete(start);
  return distances;
}

export function lowestCommonAncestors<T>(nodes: T[], parentsOf: (node: T) => T[]): T[] {
  const common = nodes
    .map((node) => [node, ...distancesFrom(node, parentsOf).keys()])
    .reduce((shared, line) => shared.filter((node) => line.includes(node)));
  return common.filter((node) => !common.some((other) => distancesFrom(other, parentsOf).has(node)));
}
