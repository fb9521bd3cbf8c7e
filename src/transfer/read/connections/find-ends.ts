import { quote } from '../../report';
import { shareOf } from '../code-text';
import type { ColumnRoles } from '../table/column-roles';

const NUMBER = /^-?[\d.,]+(e[-+]?\d+)?$/i;
const PERSON_FIELD =
  /^((first|last|given|family|middle|sur)name|(e?mail|phone)(address|number)?|company|jobtitle|position|department|age|sex|gender)$/;
const FLAGS = 'Use --from-column and --to-column, or --separator.';

/**
 * The columns of a connection's two people. Where no header names one, the first spare column stands in, but only if
 * its header says nothing else and its values are of the same kind as the other end's.
 */
export function findEnds(columns: ColumnRoles, named: (number | undefined)[]): [from: number, to: number] {
  const { table, context } = columns;
  if (named[0] !== undefined && named[1] !== undefined) return [named[0], named[1]];
  refuseMatrix(columns);
  const ownIds = columns.matching(/^(id|key|index)$/);
  const spare = columns
    .free()
    .filter(
      (column) => !ownIds.includes(column) && columns.values(column).length > 0 && !columns.says(column, 'measure'),
    );
  const [from, to] = named.map((column) => column ?? spare.shift());
  const isShared = from !== undefined && to !== undefined && columns.hitRate(from, to) + columns.hitRate(to, from) > 0;
  const describesPeople = columns.matching(PERSON_FIELD).some((column) => column === from || column === to);
  if (describesPeople && named.every((column) => column === undefined))
    throw columns.missing(
      'This is a list of people, not of connections between them. Use stemma import people, or name the two people with --from-column and --to-column.',
    );

  const isNumeric = (column: number): boolean => shareOf(columns.values(column), (text) => NUMBER.test(text)) > 0.9;
  if (from === undefined || to === undefined || (!isShared && isNumeric(from) !== isNumeric(to))) {
    if (named[0] !== undefined)
      throw columns.missing('Found a source column but no target column. Name it with --to-column.');
    if (named[1] !== undefined)
      throw columns.missing('Found a target column but no source column. Name it with --from-column.');
    throw columns.missing(`Found no two columns of people. ${FLAGS}`);
  }
  if (!isShared && table.sample.length > 2 && named.every((column) => column === undefined)) {
    context.report.doubt(
      `${columns.label(from)} and ${columns.label(to)} are taken for the two people, but nobody is in both. Confirm or correct that with --from-column and --to-column.`,
    );
  }
  return [from, to];
}

/** A name may hold a comma, so a cell is never taken apart. One whose parts all name other people is reported. */
export function doubtListsOfPeople(columns: ColumnRoles, from: number, to: number): void {
  const cells = new Set([...columns.values(from), ...columns.values(to)]);
  const list = [...cells].find(
    (text) => /[,;|]/.test(text) && text.split(/[,;|]/).every((part) => cells.has(part.trim())),
  );
  if (list === undefined) return;
  columns.context.report.doubt(
    `${quote(list)} is taken for one person. If it lists several, give each connection a row of its own.`,
  );
}

/** A matrix has a row and a column for each person, with numbers where they cross. */
function refuseMatrix(columns: ColumnRoles): void {
  const { headers, hasHeader, sample } = columns.table;
  const numeric = headers.filter((_, column) =>
    columns.values(column).every((text) => NUMBER.test(text) || /^(x|na|-)$/i.test(text)),
  );
  const rowNames = new Set(columns.values(0));
  const isLabelled = headers.length > 2 && shareOf(headers.slice(1), (header) => rowNames.has(header)) >= 0.8;
  // Without a header, the first row may be the labels. Three columns of numbers are more often a weighted edge list.
  const isSquare = !hasHeader && numeric.length === headers.length && Math.abs(sample.length - headers.length) <= 1;
  const isBinary = sample.every(({ cells }) => cells.every((cell) => /^[01]$/.test(String(cell))));
  if (
    (isLabelled && numeric.length >= headers.length - 1) ||
    (isSquare && (headers.length > 4 || (isBinary && headers.length > 2)))
  ) {
    throw new Error(
      'The file is an adjacency matrix, which is not read. Save it as an edge list, with a row for each connection: source,target.',
    );
  }
}
