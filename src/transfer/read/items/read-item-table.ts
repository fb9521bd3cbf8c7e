import type { ReadContext, RecordSource, SourceRecord } from '../../record-source';
import { shareOf } from '../code-text';
import { normalizeHeader } from '../table/header-names';
import { unusedEvidence } from '../table/unused-evidence';
import { attributeReader } from '../table/attribute-reader';
import { ColumnRoles } from '../table/column-roles';
import { applyExtras } from '../parse-extras';
import { findLevels } from '../table/find-levels';
import { linkRows } from '../table/link-rows';
import { toReferences } from '../table/reference-cells';
import { textAt, type FileTable } from '../table/file-table';

export function readItemTable(table: FileTable, context: ReadContext): RecordSource {
  const columns = new ColumnRoles(table, 'items', context);
  const handle = findHandleOfVariants(columns);
  const key = handle ?? columns.find('key');
  columns.reserve(key);
  const name = columns.takeRole('name');
  // "Category, Subcategory" spell one path together.
  const levels = columns.isSettled('category')
    ? []
    : findLevels(table.headers).filter((level) => /cat|level|tier/i.test(table.headers[level.name]));
  const path = levels.length > 1 ? levels.map((level) => columns.take('category path', level.name)) : undefined;
  const category = path ? undefined : columns.take('category', findCategoryColumn(columns));
  if (!path && category === undefined) context.report.readAs('no category column (see --category-column)');
  const previous = columns.takeRole('previous');
  const linking = linkRows(columns, previous === undefined ? [] : [previous], key);
  if (linking.key === undefined && name === undefined && table.sample.length > 0) {
    throw columns.missing('Found no name or id column. Use --name-column, --key-column and --category-column.');
  }
  const paths =
    path || (category !== undefined && columns.values(category).length > 0) ? undefined : findPaths(columns);
  if (paths !== undefined && !columns.isSettled('category'))
    context.report.doubt(
      `${columns.label(paths)} holds paths, but no item is filed by it. If they are categories, use --category-column; if not, --category-column none.`,
    );
  if (context.options.createCategories && !path && category === undefined)
    throw columns.missing('--create-categories: found no category column. Name it with --category-column.');
  const attributes = attributeReader(columns);

  async function* records(): AsyncGenerator<SourceRecord> {
    let lastId: string | undefined;
    const variants = { count: 0, line: 0 };
    for await (const row of table.rows) {
      const record: SourceRecord = linking.read(row);
      record.name = textAt(row, name) || undefined;
      if (handle !== undefined && record.name === undefined && record.id === lastId) {
        if (variants.count++ === 0) variants.line = row.line;
        continue;
      }
      lastId = record.id;
      record.attributes = attributes.read(row);
      if (category !== undefined) record.categories = toReferences(row.cells[category]);
      if (path)
        record.categories = [path.map((column) => textAt(row, column)).filter(Boolean)].filter(
          (names) => names.length > 0,
        );
      if (name !== undefined && record.name === undefined && record.id !== undefined) {
        context.report.warn(row.line, 'the name is empty', 'a new item is named after its key');
      }
      yield applyExtras(record, attributes.extras(row));
    }
    if (variants.count > 0)
      context.report.warn(
        variants.line,
        `${variants.count} of the rows, from this one on, only add a variant or an image to a product`,
        "each item has the values of its product's first row",
      );
  }
  const listsCategories =
    category !== undefined && /categories|kategorien|categorias/.test(normalizeHeader(table.headers[category]));
  return { records: records(), attributeNames: attributes.names, listsCategories, unused: unusedEvidence(columns) };
}

/** Shopify gives a product further rows for its variants and images, which repeat its handle and have no title. */
function findHandleOfVariants(columns: ColumnRoles): number | undefined {
  const [handle] = columns.isSettled('key') ? [] : columns.matching(/^(url)?handle$/);
  const name = handle === undefined ? undefined : columns.find('name');
  if (name === undefined) return undefined;
  const { sample } = columns.table;
  const continues = sample.some(
    (row, at) => at > 0 && textAt(row, name) === '' && textAt(row, handle) === textAt(sample[at - 1], handle),
  );
  return continues ? handle : undefined;
}

/** Shops leave their category column empty and fill in a product type, so that serves where categories are wanted. */
function findCategoryColumn(columns: ColumnRoles): number | undefined {
  const found = columns.find('category');
  const isFilled = (column: number | undefined): boolean => column !== undefined && columns.values(column).length > 0;
  if (isFilled(found) || columns.isSettled('category') || !columns.context.options.createCategories) return found;
  const isShopify = columns.table.headers.some((header) => /^(url)?handle$/.test(normalizeHeader(header)));
  const others = [
    ...columns.matching(/categor(y|ies)$/),
    ...columns.matching(isShopify ? /^(customproduct|product)?type$/ : /^producttype$/),
    findPaths(columns),
  ];
  return others.find(isFilled) ?? found;
}

function findPaths(columns: ColumnRoles): number | undefined {
  return columns
    .free()
    .find(
      (column) => shareOf(columns.values(column), (text) => /\S [>›»] \S/.test(text) && !/<\/?\w/.test(text)) >= 0.3,
    );
}
