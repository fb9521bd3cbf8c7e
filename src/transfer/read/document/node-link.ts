import type { Attributes } from '../../record-source';
import { cellText, isObject } from '../table/file-table';
import { lineOf, markLine } from './json-values';

/** A network as d3, networkx, vis.js and Cytoscape write it. Each node has an `id`, which the links' ends name. */
export interface NodeLink {
  nodes: Attributes[];
  links: unknown[];
}

const END_FIELDS = [
  ['source', 'target'],
  ['from', 'to'],
];

/** Finds a list of nodes beside a list of links, and makes ids of ends that are places in the list of nodes. */
export function findNodeLink(values: unknown[]): NodeLink | undefined {
  const [top] = values;
  if (values.length !== 1 || !isObject(top)) return undefined;
  const holder = [top, top.graph, top.elements, top.data]
    .filter(isObject)
    .find((value) => value.nodes && Array.isArray(value.links ?? value.edges));
  if (!holder) return undefined;
  const listed = Array.isArray(holder.nodes)
    ? (holder.nodes as unknown[])
    : Object.entries(holder.nodes as object).map(([id, node]) =>
        isObject(node) ? Object.assign(node, { id }) : { id },
      );
  const nodes = listed.map(unwrap).map((node) => (isObject(node) ? node : { id: node }));
  const links = ((holder.links ?? holder.edges) as unknown[]).map(unwrap);

  const fields = END_FIELDS.find(([from]) => links.some((link) => isObject(link) && from in link)) ?? [];
  const ends = links.filter(isObject).flatMap((link) => fields.map((field) => link[field]));
  // The nodes' ids are in whichever field tells them apart and holds the most ends.
  const candidates = ['id', 'key', 'index', 'name', 'label'].flatMap((field) => {
    const ids = new Set(nodes.map((node) => cellText(node[field])));
    const hits = ends.filter((end) => ids.has(cellText(isObject(end) ? end[field] : end))).length;
    return ids.has('') || (ids.size < nodes.length && field !== 'id') ? [] : [{ field, hits }];
  });
  const best = candidates.toSorted((a, b) => b.hits - a.hits).at(0);
  const areIndexes = ends.length > 0 && ends.every((end) => typeof end === 'number' && end in nodes);
  const byIndex = areIndexes && (best?.hits !== ends.length || best.field === 'index');
  const idField =
    byIndex || best?.field === 'index'
      ? (candidates.find(({ field }) => field !== 'index') ?? best)?.field
      : best?.field;

  nodes.forEach((node, index) => {
    if (idField === 'id') return;
    if ('id' in node) node.nodeId = node.id;
    node.id = idField === undefined ? index : node[idField];
    if (idField === 'key') delete node.key;
  });
  for (const link of links.filter(isObject)) {
    for (const field of fields) {
      const end = link[field];
      if (byIndex) link[field] = nodes[end as number].id;
      else if (isObject(end) && idField !== undefined) link[field] = end[idField];
    }
  }
  return { nodes, links };
}

/** Cytoscape keeps an element's fields in `data`. */
function unwrap(entry: unknown): unknown {
  return isObject(entry) && isObject(entry.data) && !('id' in entry || 'source' in entry)
    ? markLine(entry.data, lineOf(entry))
    : entry;
}

/**
 * Gives each node the field `parentIds`. Links run from parent to child, unless only the other way round gives a tree.
 * Returns whether the result is a tree.
 */
export function linksAsParents({ nodes, links }: NodeLink): boolean {
  const pairs = links.map((link) =>
    (isObject(link) ? [link.source ?? link.from, link.target ?? link.to] : [link].flat()).map(cellText),
  );
  const isTree = (child: number): boolean => new Set(pairs.map((pair) => pair[child])).size === pairs.length;
  const child = !isTree(1) && isTree(0) ? 0 : 1;
  const parents = new Map<string, string[]>();
  for (const pair of pairs)
    if (!parents.get(pair[child])?.push(pair[1 - child])) parents.set(pair[child], [pair[1 - child]]);
  for (const node of nodes) node.parentIds = parents.get(cellText(node.id)) ?? [];
  return isTree(child);
}
