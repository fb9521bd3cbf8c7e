import type { ImportKind } from '../import-options';
import { isWords, shareOf } from '../read/code-text';
import type { UnusedEvidence } from '../record-source';
import { quote, type Report } from '../report';
import type { FileRecords } from './file-records';
import type { LoadContext } from './load-context';

/** A few bad rows are the file's fault. From this many on, they may be the reading's. */
const TELLING_COUNT = 5;
const NAMES_JUDGED = 1000;

const ROW_FLAGS: Record<ImportKind, string> = {
  categories: '--key-column, --name-column and --header-row',
  people: '--key-column, --name-column and --header-row',
  items: '--key-column, --name-column and --header-row',
  connections: '--from-column, --to-column and --type-column',
};
const LINK_FLAGS: Record<ImportKind, string> = {
  categories: '--parent-column, --key-column and --refers-to',
  people: '--manager-column, --father-column, --mother-column, --key-column and --refers-to',
  items: '--previous-column and --refers-to',
  connections: ROW_FLAGS.connections,
};

/**
 * Judges what a reader made of a file, whatever its format, before anything is written. Call it once the records are
 * matched with the database. `links` is the number of links between records that the file gave.
 */
export function checkReading(
  kind: ImportKind,
  records: FileRecords,
  links: number,
  unused: UnusedEvidence | undefined,
  { report, options }: LoadContext,
): void {
  checkRows(kind, records.count, report);
  const { linksLeftOut, clashingIds } = report.faults;
  if (linksLeftOut >= TELLING_COUNT && linksLeftOut > links) {
    report.doubt(`Most links name no record: ${linksLeftOut} of ${linksLeftOut + links}. See ${LINK_FLAGS[kind]}.`);
  }
  if (clashingIds >= TELLING_COUNT && clashingIds > records.count / 2) {
    report.doubt(`${clashingIds} rows have the id of another row, so those may not be the ids. See --key-column.`);
  }
  if (links === 0 && unused?.signOfLinks !== undefined) report.doubt(unused.signOfLinks);
  if (options.nameColumn === undefined) checkNames(records, unused?.textColumn, report);
}

/** Refuses a file that gave nothing, and doubts one that lost most of its rows. */
export function checkRows(kind: ImportKind, kept: number, report: Report): void {
  const { rowsLeftOut } = report.faults;
  if (kept === 0 && rowsLeftOut === 0) throw new Error(`The file holds no ${kind}.`);
  if (kept === 0) {
    const [{ line, message }] = report.warnings;
    throw new Error(`Every row would be left out. Line ${line}: ${message} See ${ROW_FLAGS[kind]}.`);
  }
  if (rowsLeftOut > kept && rowsLeftOut > 2) {
    report.doubt(`Most rows are left out: ${rowsLeftOut} of ${rowsLeftOut + kept}. See ${ROW_FLAGS[kind]}.`);
  }
}

function checkNames(records: FileRecords, textColumn: string | undefined, report: Report): void {
  const names: string[] = [];
  for (let number = 0; number < Math.min(records.count, NAMES_JUDGED); number++) {
    // A stored record keeps its name where the file gives none.
    const name = records.names[number] ?? (records.isNew[number] ? records.fileIds[number] : undefined);
    if (name !== undefined) names.push(name);
  }
  const codes = names.filter((name) => !isWords(name));
  if (textColumn !== undefined && codes.length > 0.8 * names.length) {
    report.doubt(
      `The names are codes such as ${quote(codes[0])}, while ${textColumn} holds text. Choose with --name-column.`,
    );
  } else if (shareOf(names, (name) => /^(\{|\[[{"]).*[\]}]$/s.test(name)) > 0.5) {
    report.doubt(`The names are pieces of JSON, such as ${quote(codes[0])}. Choose others with --name-column.`);
  }
}
