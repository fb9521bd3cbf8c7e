import { stringifyExactJson } from '../exact-json';
import { unlessEmpty, type ExportTable } from './export-table';

/** A flat list with one record a line, which reads well and compares well. */
export async function* writeJson({ columns, rows }: ExportTable): AsyncGenerator<string> {
  let separator = '\n';
  yield '[';
  for await (const { cells, attributes, extras } of rows()) {
    const fields = Object.fromEntries(columns.map((column, at) => [column, cells[at]]));
    yield (
      separator + stringifyExactJson({ ...fields, attributes: unlessEmpty(attributes), stemma: unlessEmpty(extras) })
    );
    separator = ',\n';
  }
  yield '\n]\n';
}
