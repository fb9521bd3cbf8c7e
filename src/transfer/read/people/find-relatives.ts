import { shareOf } from '../code-text';
import type { ColumnRoles } from '../table/column-roles';
import { meansNone } from '../table/file-table';
import { headerNames } from '../table/header-names';
import { findReferringColumns } from '../table/reference-cells';

/** The columns of a pedigree table. */
export interface RelativeColumns {
  father?: number;
  mother?: number;
  /** One column that lists both parents. */
  parents?: number;
  spouses: number[];
  /** The family within which a person's id is unique. */
  family?: number;
}

const { father: FATHER, mother: MOTHER, spouse: SPOUSE } = headerNames.people;

/** Whether a normalized header may be read as a father, a mother or a spouse. */
export function isRelativeHeader(name: string): boolean {
  return [FATHER!, MOTHER!, SPOUSE!, [/^(mid|parents)$/]].flat().some((pattern) => pattern.test(name));
}

/** Pedigree programs also write a dot, a question mark or -9 for an unknown parent. */
export function namesNobody(text: string): boolean {
  return meansNone(text) || /^(\.|\?|\*|-9|unknown)$/i.test(text);
}

/**
 * Finds the columns that name a person's relatives, or none if the table is no pedigree. A staff table may have a
 * "Father's name" that names nobody in it, so some of a column's values must be ones that `isPerson` knows.
 */
export function findRelatives(
  columns: ColumnRoles,
  key: number | undefined,
  isPerson: (text: string) => boolean,
): RelativeColumns | undefined {
  const { table } = columns;
  const hits = (column: number): number =>
    shareOf(
      columns.values(column).filter((text) => !namesNobody(text)),
      (text) => isPerson(text) || text.split(/[,;|[\]"]/).some((part) => isPerson(part.trim())),
    );
  const merit = (column: number): number => Math.round(hits(column)) + (columns.says(column, 'id') ? 0.5 : 0);
  let father = columns.find('father', merit);
  let mother = columns.find('mother', merit);

  // Beside MID, the father is PID or FID. The other of the two, if it is there, is the family.
  const [mid] = columns.isSettled('mother') || mother !== undefined ? [] : columns.matching(/^mid$/);
  const short =
    mid === undefined ? [] : columns.matching(/^[pf]id$/).sort((a, b) => hasBlanks(columns, b) - hasBlanks(columns, a));
  if (short.length > 0 && !columns.isSettled('father')) [father, mother] = [father ?? short.shift(), mid];
  if (!table.hasHeader && key !== undefined && !columns.isSettled('father') && !columns.isSettled('mother'))
    [father, mother] = findParentsByContent(columns, key);

  const hasParents = father !== undefined || mother !== undefined;
  const spouses = columns.isSettled('spouse')
    ? [columns.find('spouse')].filter((column) => column !== undefined)
    : [
        ...columns.matching(SPOUSE![0]),
        ...(hasParents ? columns.matching(/^(partner(id)?s?|pids|spouse(id)?\d)$/) : []),
      ];
  const [parents] = hasParents ? [] : columns.matching(/^parents$/);

  const links = (role: 'father' | 'mother' | 'spouse', column: number | undefined): boolean =>
    column !== undefined && (columns.isSettled(role) || hits(column) > (columns.says(column, 'name') ? 0.4 : 0));
  const allFounders = [father, mother].every(
    (column) => column !== undefined && shareOf(columns.values(column), (text) => text === '0') === 1,
  );
  const hasLinks =
    links('father', father) ||
    links('mother', mother) ||
    links('father', parents) ||
    spouses.some((column) => links('spouse', column));
  if (!hasLinks && !allFounders) return undefined;

  const kept = (role: 'father' | 'mother' | 'spouse', column: number | undefined): number | undefined =>
    column !== undefined &&
    (links(role, column) || holdsIds(columns, column) || columns.values(column).every(namesNobody))
      ? column
      : undefined;
  return {
    father: kept('father', father),
    mother: kept('mother', mother),
    parents: kept('father', parents),
    spouses: spouses.filter((column) => kept('spouse', column) !== undefined),
    family: columns.find('family') ?? [...short, ...columns.matching(/^fid$/)].find((column) => column !== father),
  };
}

/** A doubt about a column of parents' ids that name nobody in the file, and that `findRelatives` therefore left. */
export function unlinkedParents(columns: ColumnRoles): string | undefined {
  const column = [...columns.matching(FATHER![0]), ...columns.matching(MOTHER![0])].find((found) =>
    holdsIds(columns, found),
  );
  if (column === undefined || columns.isSettled('father') || columns.isSettled('mother')) return undefined;
  return (
    `${columns.label(column)} names nobody in the file, so it became an attribute. ` +
    'To link people who are in the database, use --father-column and --mother-column.'
  );
}

function holdsIds(columns: ColumnRoles, column: number): boolean {
  return !columns.values(column).every(namesNobody) && (columns.says(column, 'id') || columns.holdsCodes(column));
}

function hasBlanks(columns: ColumnRoles, column: number): number {
  return Number(columns.values(column).filter((text) => !namesNobody(text)).length < columns.table.sample.length);
}

/** Without a header, `id sire dam` shows in the two columns after the id naming rows, and never the same ones. */
function findParentsByContent(columns: ColumnRoles, key: number): number[] {
  const pair = [key + 1, key + 2];
  const referring = findReferringColumns(columns, key);
  if (!pair.every((column) => referring.includes(column))) return [];
  const fathers = new Set(columns.values(pair[0]));
  return columns.values(pair[1]).some((text) => !namesNobody(text) && fathers.has(text)) ? [] : pair;
}
