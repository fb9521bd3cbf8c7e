import type { SourceRecord } from '../../record-source';
import { quote, type Report } from '../../report';
import { findRanges, groupOf } from './code-schemes';
import { findCodeTree } from './find-code-tree';

/**
 * Passes records on, and then gives each one's parent, since a parent's code may come in any row. A record's code is
 * its alias, or else its id.
 */
export async function* linkByCodes(
  records: AsyncIterable<SourceRecord>,
  forced: boolean,
  report: Report,
): AsyncGenerator<SourceRecord> {
  const coded = new Map<string, Pick<SourceRecord, 'line' | 'id'>>();
  for await (const { alias, ...record } of records) {
    const { line, id } = record;
    if (id !== undefined && !coded.has(alias ?? id)) coded.set(alias ?? id, { line, id });
    yield record;
  }
  const [codes, rows] = [[...coded.keys()], [...coded.values()]];
  const parents = findCodeTree(codes, forced)?.parents;
  if (!parents && forced && codes.some(groupOf)) {
    // The list has no rows for its groups, so each is named after its part of the code.
    const groups = new Set<string>();
    for (const [index, { line, id }] of rows.entries()) {
      const group = groupOf(codes[index]);
      if (group !== '' && !groups.has(group)) yield { line, id: group, above: [] };
      groups.add(group);
      yield { line, id, above: group };
    }
    return;
  }
  if (!parents) {
    if (codes.length > 0)
      report.doubt('Taken together, the codes show no hierarchy, so the list is flat. See --code-column.');
    return;
  }
  for (const [index, row] of rows.entries())
    yield { ...row, above: parents[index] < 0 ? [] : [rows[parents[index]].id!] };

  doubtStrays(codes, parents, report);
}

/** Reports roots whose codes look like children's, and lettered sections that the order of the rows did not fill. */
function doubtStrays(codes: string[], parents: number[], report: Report): void {
  const shapeOf = (code: string): string => code.replace(/\d/g, '9').replace(/[A-Za-z]/g, 'A');
  const childShapes = new Set(codes.filter((_, index) => parents[index] >= 0).map(shapeOf));
  const ranges = new Set(findRanges(codes).map(({ index }) => index));
  const hasChild = new Set(parents);
  const roots = [...codes.keys()].filter((index) => parents[index] < 0 && !ranges.has(index));
  const numbered = roots.filter((index) => /\d/.test(codes[index]));
  const emptySections = roots.filter((index) => !/\d/.test(codes[index]) && !hasChild.has(index));
  const strays =
    emptySections.length > 1 ? numbered : numbered.filter((index) => childShapes.has(shapeOf(codes[index])));
  // Codes that are filled up with zeros all have one shape, which then says nothing of their level.
  if (strays.length === 0 || (childShapes.size === 1 && emptySections.length <= 1)) return;
  const listed = strays
    .slice(0, 3)
    .map((index) => quote(codes[index]))
    .join(', ');
  report.doubt(
    `No parent was found for ${listed}${strays.length > 3 ? ` and ${strays.length - 3} more` : ''}. ` +
      'If a column shows the hierarchy, name it with --parent-column or --depth-column.',
  );
}
