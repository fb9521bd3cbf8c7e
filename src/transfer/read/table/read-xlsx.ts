import readWorkbook from 'read-excel-file/node';
import { keepValue } from '../../exact-json';
import type { ImportKind } from '../../import-options';
import { importLimits, refuseLargeFile } from '../../import-limits';
import { quote } from '../../report';
import type { ReadContext } from '../../record-source';
import { countKnownHeaders, findHeaderOfCodes } from './header-row';
import { cellText, type FileRow } from './file-table';

/** Reads the sheet that was asked for, or else the first with a known header: workbooks often open with notes. */
export async function readXlsx(kind: ImportKind, { file, options, report }: ReadContext): Promise<FileRow[]> {
  refuseLargeFile(file.size, importLimits.xlsxBytes, 'a workbook');
  const bytes = await file.read(0, file.size);
  refuseLargeFile(unpackedSize(bytes), importLimits.xlsxUnpackedBytes, 'an unpacked workbook');
  const sheets = await readWorkbook(bytes, { parseNumber }).catch((error: Error) => {
    throw new Error(`The file is not a readable xlsx workbook (${error.message}). Save it as xlsx or CSV.`);
  });
  const hasHeader = (data: unknown[][]): boolean =>
    data.slice(0, 40).some((cells) => countKnownHeaders(cells.map(cellText), kind, options) > 1);
  const hasCodes = (data: unknown[][]): boolean =>
    findHeaderOfCodes(data.slice(0, 300).map((cells) => ({ line: 0, cells }))) >= 0;
  const chosen =
    options.sheet === undefined
      ? (sheets.find(({ data }) => hasHeader(data)) ??
        sheets.find(({ data }) => kind === 'categories' && hasCodes(data)) ??
        sheets.find(({ data }) => data.length > 0) ??
        sheets[0])
      : (sheets.find(({ sheet }) => sheet.toLowerCase() === options.sheet!.toLowerCase()) ??
        sheets[Number(options.sheet) - 1]);
  if (!chosen) {
    throw new Error(
      `--sheet: there is no such sheet. The workbook has ${sheets.map(({ sheet }) => quote(sheet)).join(', ')}.`,
    );
  }
  report.readAs(`xlsx, sheet ${quote(chosen.sheet)}${sheets.length > 1 ? ` of ${sheets.length}` : ''}`);
  return chosen.data.map((cells, index) => ({ line: index + 1, cells: cells.map(dateAsText) }));
}

/** A small zip file can unpack to gigabytes. Its directory, at the end, lists the sizes. */
function unpackedSize(zip: Buffer): number {
  const end = zip.lastIndexOf('PK\x05\x06');
  let total = 0;
  let at = end >= 0 && end + 22 <= zip.length ? zip.readUInt32LE(end + 16) : zip.length;
  while (at + 46 <= zip.length && zip.toString('latin1', at, at + 4) === 'PK\x01\x02') {
    const size = zip.readUInt32LE(at + 24);
    // Some programs mark every size as "see the zip64 field".
    total += size === 0xffffffff ? 0 : size;
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
  return total;
}

/**
 * A spreadsheet writes its 0.1 as 0.10000000000000001, and 0.1 + 0.2 as 0.30000000000000004. That noise in the last
 * two of 17 digits is taken off. Any other number keeps its digits.
 */
function parseNumber(text: string): unknown {
  if (/^-?\d{16,}$/.test(text)) return text;
  const number = Number(text);
  if (text.length < 16 || !/^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?$/i.test(text)) return number;
  const shown = Number(number.toPrecision(15));
  const isNoise =
    significantDigits(text).length <= 17 && (shown === number || significantDigits(String(shown)).length <= 12);
  return isNoise ? shown : keepValue(text);
}

function dateAsText(cell: unknown): unknown {
  return cell instanceof Date ? (cell.toJSON() ?? '').replace(/(T00:00:00)?\.\d+Z$/, '') : cell;
}

function significantDigits(digits: string): string {
  const [first] = /[1-9](?:[\d.]*[1-9])?/.exec(digits.replace(/e.*/i, '')) ?? [''];
  return first.replace('.', '');
}
