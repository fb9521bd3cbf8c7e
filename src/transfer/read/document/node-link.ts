import type { Attributes } from '../../record-source';
import { cellText, isObject } from '../table/file-table';
import { headerNames, normalizeHeader } from '../table/header-names';
import { lineOf, markLine } from './json-values';
import { liftFields } from './lift-fields';

/** A network as d3, networkx, vis.js and Cytoscape write it. Each node has an `id`, which the links' ends name. */
export interface NodeLink {
  nodes: Attributes[];
  links: unknown[];
  /** The two ends of each link, as text. */
  pairs: string[][];
  /** The links' ends that name no node. */
  strays: string[];
}

// These match normalized names, the surest first.
const NODE_LISTS = [/^nodes$/, /^(vertices|nodedataarray)$/];
const LINK_LISTS = [/^links$/, /^edges$/, /^(relationships|connections|linkdataarray)$/];
const ID_FIELDS = [/^id$/, /^key$/, /^index$/, /^name$/, /^label$/];
const END_FIELDS = [
  [headerNames.connections.from!, headerNames.connections.to!],
  [[/^outv$/], [/^inv$/]],
  // Beside `u` and `v`, a `w` is a weight.
  [[/^u$/], [/^v$/]],
  [[/^v$/], [/^w$/]],
];

function fieldsLike(record: unknown, patterns: RegExp[]): string[] {
  const names = isObject(record) ? Object.keys(record) : [];
  return patterns.flatMap((pattern) => names.filter((name) => pattern.test(normalizeHeader(name))));
}

/** Finds a list of nodes beside a list of links, and makes ids of the links' ends, however they name their nodes. */
export function findNodeLink(values: unknown[]): NodeLink | undefined {
  const [top] = values;
  if (values.length !== 1 || !isObject(top)) return undefined;
  const [listedNodes, listedLinks] =
    [top, top.graph, top.elements, top.data]
      .filter(isObject)
      .map((holder) => [NODE_LISTS, LINK_LISTS].map((names) => holder[fieldsLike(holder, names)[0]]))
      .find(([nodes, links]) => nodes && typeof nodes === 'object' && Array.isArray(links)) ?? [];
  if (!listedNodes) return undefined;
  const listed = Array.isArray(listedNodes)
    ? (listedNodes as unknown[])
    : Object.entries(listedNodes).map(([id, node]) => (isObject(node) ? Object.assign(node, { id }) : { id }));
  const nodes = listed.map(unwrap).map((node) => (isObject(node) ? liftFields(node) : { id: node }));
  const links = (listedLinks as unknown[]).map(unwrap);

  const endFields =
    END_FIELDS.map((pair) => pair.map((names) => fieldsLike(links.find(isObject), names)[0])).find((pair) =>
      pair.every(Boolean),
    ) ?? [];
  // A link may also be a list that starts with its two ends.
  const fieldsOf = (link: unknown): string[] => (Array.isArray(link) ? ['0', '1'] : isObject(link) ? endFields : []);
  const slots = links.flatMap((link) => fieldsOf(link).map((field) => [link as Attributes, field] as const));
  const ends = slots.map(([link, field]) => link[field]);
  const { idField, nodeAt } = matchEnds(nodes, ends);
  const strays = ends.filter((end) => !nodeAt(end)).map(cellText);

  const isOnlyId = /^(id|key)$/.test(normalizeHeader(idField ?? ''));
  nodes.forEach((node, index) => {
    if (idField === 'id') return;
    if ('id' in node) node.nodeId = node.id;
    node.id = idField === undefined ? index : node[idField];
    if (isOnlyId) delete node[idField!];
  });
  slots.forEach(([link, field], index) => {
    const end = ends[index];
    link[field] = nodeAt(end)?.id ?? (isObject(end) && idField !== undefined ? end[idField] : end);
  });
  const pairs = links.map((link) =>
    [0, 1].map((side) => cellText((link as Attributes | null)?.[fieldsOf(link)[side]])),
  );
  return { nodes, links, pairs, strays };
}

/** Works out how the links name their nodes: by whichever field tells them apart and holds the most ends, or by place. */
function matchEnds(
  nodes: Attributes[],
  ends: unknown[],
): { idField: string | undefined; nodeAt(end: unknown): Attributes | undefined } {
  const match = (field: string): { field: string; hits: number; nodeAt(end: unknown): Attributes | undefined }[] => {
    const byValue = new Map(nodes.map((node) => [cellText(node[field]), node]));
    if (byValue.has('') || (byValue.size < nodes.length && field !== 'id')) return [];
    const nodeAt = (end: unknown): Attributes | undefined => byValue.get(cellText(isObject(end) ? end[field] : end));
    return [{ field, nodeAt, hits: ends.filter(nodeAt).length }];
  };
  const usual = fieldsLike(nodes[0], ID_FIELDS).flatMap(match);
  const best = usual.toSorted((a, b) => b.hits - a.hits).at(0);
  // An `index` changes with the order of the nodes, so it is the last choice for a key.
  const keyField = (usual.find(({ field }) => field !== 'index') ?? best)?.field;
  const nodeInPlace = (end: unknown): Attributes | undefined => nodes[Number(/^\d+$/.exec(cellText(end))?.[0])];

  // Digits in quotes are ids as soon as one of them is.
  const isPlace = (end: unknown): boolean => !!nodeInPlace(end) && (typeof end === 'number' || !best?.hits);
  if (ends.length > 0 && best?.hits !== ends.length && ends.every(isPlace))
    return { idField: keyField, nodeAt: nodeInPlace };
  const others = best?.hits || ends.length === 0 ? [] : Object.keys(nodes[0] ?? {}).flatMap(match);
  const chosen = others.find(({ hits }) => hits === ends.length) ?? best;
  return { idField: chosen?.field === 'index' ? keyField : chosen?.field, nodeAt: chosen?.nodeAt ?? nodeInPlace };
}

/** Cytoscape keeps an element's fields in `data`. */
function unwrap(entry: unknown): unknown {
  return isObject(entry) && isObject(entry.data) && !('id' in entry || 'source' in entry)
    ? markLine(entry.data, lineOf(entry))
    : entry;
}

/**
 * Gives each node the field `parentIds`. Links run from parent to child, unless only the other way round gives a tree.
 * Says whether the result is a tree, and which children are no nodes.
 */
export function linksAsParents({ nodes, pairs }: NodeLink): { isTree: boolean; strayChildren: string[] } {
  const isTree = (child: number): boolean => new Set(pairs.map((pair) => pair[child])).size === pairs.length;
  const child = !isTree(1) && isTree(0) ? 0 : 1;
  const parents = new Map<string, string[]>();
  for (const pair of pairs)
    if (!parents.get(pair[child])?.push(pair[1 - child])) parents.set(pair[child], [pair[1 - child]]);
  for (const node of nodes) node.parentIds = parents.get(cellText(node.id)) ?? [];
  const ids = new Set(nodes.map((node) => cellText(node.id)));
  return { isTree: isTree(child), strayChildren: [...parents.keys()].filter((id) => !ids.has(id)) };
}
