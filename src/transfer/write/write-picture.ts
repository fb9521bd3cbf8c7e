export interface Picture {
  /** Ids are plain words; labels are users' text. */
  nodes: { id: string; label: string }[];
  edges: { from: string; to: string; label?: string; dashed?: boolean; undirected?: boolean }[];
}

const oneLine = (text: string): string => text.replace(/\p{Cc}+/gu, ' ');

export function* writeDot({ nodes, edges }: Picture): Generator<string> {
  // Graphviz reads both backslash escapes and HTML entities in a label.
  const label = (text: string): string =>
    `label="${oneLine(text)
      .replace(/["\\]/g, '\\$&')
      .replace(/&(?=#?\w+;)/g, '&amp;')}"`;
  yield 'digraph stemma {\n  rankdir=LR;\n  node [shape=box];\n';
  for (const node of nodes) yield `  ${node.id} [${label(node.label)}];\n`;
  for (const edge of edges) {
    const settings = [
      edge.label && label(edge.label),
      edge.dashed && 'style=dashed',
      edge.undirected && 'dir=none',
    ].filter(Boolean);
    yield `  ${edge.from} -> ${edge.to}${settings.length > 0 ? ` [${settings.join(', ')}]` : ''};\n`;
  }
  yield '}\n';
}

export function* writeMermaid({ nodes, edges }: Picture): Generator<string> {
  // Mermaid reads HTML, Markdown, maths and its own directives in a label, but none of them in numeric entities.
  const label = (text: string): string =>
    `"${oneLine(text).replace(/["#$%&*:;<>\\_`]/g, (character) => `#${character.charCodeAt(0)};`)}"`;
  yield 'flowchart LR\n';
  for (const node of nodes) yield `  ${node.id}[${label(node.label)}]\n`;
  for (const edge of edges) {
    yield `  ${edge.from} ${edge.undirected ? '---' : edge.dashed ? '-.->' : '-->'}${edge.label ? `|${label(edge.label)}|` : ''} ${edge.to}\n`;
  }
}
