const MEGABYTE = 1024 * 1024;

export const importLimits = {
  /** Keys, names and links are held in memory while a file is matched with the database. */
  records: 2_000_000,
  /** Text is streamed; JSON and workbooks are parsed whole. */
  textBytes: 2048 * MEGABYTE,
  jsonBytes: 200 * MEGABYTE,
  turtleBytes: 200 * MEGABYTE,
  /** YAML and Markdown, whose parsers need about a hundred times a file's size in memory. */
  wholeTextBytes: 5 * MEGABYTE,
  xlsxBytes: 30 * MEGABYTE,
  xlsxUnpackedBytes: 200 * MEGABYTE,
  rowBytes: 16 * MEGABYTE,
  keyLength: 512,
  /** As deep as the API accepts attributes. */
  attributeDepth: 100,
};

export function refuseLargeFile(bytes: number, limit: number, what: string): void {
  if (bytes <= limit) return;
  throw new Error(
    `The file is ${Math.ceil(bytes / MEGABYTE)} MB, and the limit for ${what} is ${limit / MEGABYTE} MB. ` +
      (limit < importLimits.textBytes ? 'Save it as CSV, or split it.' : 'Split it.'),
  );
}

export function refuseManyRecords(count: number): void {
  if (count <= importLimits.records) return;
  throw new Error(
    `The file has more than ${importLimits.records.toLocaleString('en-US')} records, the limit. Split it.`,
  );
}
