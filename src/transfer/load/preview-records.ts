import type { PreviewRecord, Report } from '../report';
import { NONE, type FileRecords } from './file-records';

/** How many roots are shown, how many children of each, and how many of theirs. */
const WIDTHS = [3, 2, 2];
const FLAT_WIDTH = 5;

/** Calls `visit` with the records' numbers for each link, in file order. */
export type EachLink = (visit: (parent: number, child: number) => void) => void;

/** The top of the file's tree. It passes over the links once for each level, so that it needs no index of them. */
export function previewRecords(
  records: FileRecords,
  eachLink: EachLink,
  noteOf: (number: number, parent: number) => string | undefined = () => undefined,
): Report['preview'] {
  const hasParent = new Uint8Array(records.count);
  const hasChild = new Uint8Array(records.count);
  eachLink((parent, child) => {
    if (parent === NONE || parent >= records.count || child >= records.count) return;
    hasParent[child] = hasChild[parent] = 1;
  });

  const width = hasChild.includes(1) ? WIDTHS[0] : FLAT_WIDTH;
  // The upper levels of paths get their numbers last, so the order of the links comes before that of the numbers.
  const first = new Set<number>();
  eachLink((parent, child) => parent === NONE && first.size < width && hasParent[child] === 0 && first.add(child));
  for (let root = hasParent.indexOf(0); root >= 0 && first.size < width; root = hasParent.indexOf(0, root + 1))
    first.add(root);
  const roots = [...first];
  // A file may open with lone records. One that has children says more about how it was read.
  if (!roots.some((root) => hasChild[root])) {
    const branching = hasChild.findIndex((flag, number) => flag === 1 && !hasParent[number]);
    if (branching >= 0) roots[roots.length - 1] = branching;
  }

  const show = (number: number, parent: number): [number, PreviewRecord] => [
    number,
    { ...nameAndKey(records, number), note: noteOf(number, parent), children: [], more: 0 },
  ];
  const top = roots.map((root) => show(root, NONE));
  let level = top;
  for (const shown of [...WIDTHS.slice(1), 0]) {
    const children = new Map(level.map(([number]) => [number, new Set<number>()]));
    eachLink((parent, child) => child < records.count && children.get(parent)?.add(child));
    level = level.flatMap(([number, record]) => {
      const below = [...children.get(number)!].slice(0, shown).map((child) => show(child, number));
      record.children = below.map(([, child]) => child);
      record.more = children.get(number)!.size - below.length;
      return below;
    });
  }
  const rootCount = hasParent.reduce((count, flag) => count + 1 - flag, 0);
  return { children: top.map(([, record]) => record), more: rootCount - top.length };
}

export function nameAndKey(records: FileRecords, number: number): Pick<PreviewRecord, 'name' | 'key'> {
  return { name: records.names[number] ?? records.fileIds[number] ?? '', key: records.keyOf(number) };
}
