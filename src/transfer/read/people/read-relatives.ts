import type { Couple, FamilyLink, RecordSource } from '../../record-source';
import type { ColumnRoles } from '../table/column-roles';
import { textAt, type FileRow } from '../table/file-table';
import { splitList, toReferences } from '../table/reference-cells';
import { namesNobody, type RelativeColumns } from './find-relatives';

export interface RelativesReader {
  /** The fields of the RecordSource that `read` fills. */
  found: Pick<RecordSource, 'family' | 'couples' | 'replacedParentKinds'>;
  /** Notes the row's parents and spouses, and gives the person's id in the file. */
  read(row: FileRow, id: string): string;
}

/** Takes the columns of a pedigree table. With `byFamily`, every id becomes `family:id`. */
export function readRelatives(
  columns: ColumnRoles,
  { father, mother, parents, spouses, family: familyColumn }: RelativeColumns,
  isPerson: (text: string) => boolean,
  byFamily: boolean,
): RelativesReader {
  const parentColumns = [
    columns.take('father', father),
    columns.take('mother', mother),
    columns.take('parents', parents),
  ].filter((column) => column !== undefined);
  for (const column of spouses) columns.take('spouse', column);
  if (byFamily)
    columns.context.report.readAs(`ids repeat between families, so keys start with ${columns.label(familyColumn!)}`);
  const family: FamilyLink[] = [];
  const couples: Couple[] = [];

  function named(row: FileRow, column: number): string[] {
    const cell = toReferences(row.cells[column]);
    const mayList = typeof cell === 'string' && column !== father && column !== mother && !isPerson(cell);
    const texts = mayList ? splitList(cell, isPerson, columns.context.options.listSeparator) : [cell];
    return texts.flat(2).filter((text) => isPerson(text) || !namesNobody(text));
  }

  function read(row: FileRow, id: string): string {
    const { line } = row;
    const scope = byFamily ? `${textAt(row, familyColumn)}:` : '';
    for (const parent of parentColumns.flatMap((column) => named(row, column)))
      family.push({ line, parent: scope + parent, child: scope + id, kind: 'BIRTH' });
    for (const spouse of spouses.flatMap((column) => named(row, column)))
      couples.push({ line, partners: [scope + id, scope + spouse], attributes: {} });
    return scope + id;
  }

  // A table that has only fathers says nothing against a stored mother.
  const listsBoth = parentColumns.length > 1 || parents !== undefined;
  const found: RelativesReader['found'] = {
    ...(parentColumns.length > 0 && { family }),
    ...(spouses.length > 0 && { couples }),
    replacedParentKinds: listsBoth ? ['BIRTH'] : [],
  };
  return { found, read };
}

export function idsRepeatBetweenFamilies(rows: FileRow[], key: number, family: number): boolean {
  const families = new Map<string, string>();
  return rows.some((row) => {
    const [id, own] = [textAt(row, key), textAt(row, family)];
    const other = families.get(id) ?? own;
    families.set(id, own);
    return id !== '' && other !== own;
  });
}
