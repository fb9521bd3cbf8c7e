import type { Client } from 'pg';
import { stringifyExactJson } from '../exact-json';
import { EXTRAS_COMMENT, PATH_LIST_MARK } from '../read/categories/read-path-list';
import { occurrenceExtras, type CategoryTree, type CategoryOccurrence } from './exported-categories';
import { FileIds, withAttributes } from './stored-records';
import { isTidy, unlessEmpty } from './export-table';

/** `key : A > B` for each category under each of its parents. What a path cannot say goes in a comment above its line. */
export async function* writePathList(client: Client, tree: CategoryTree): AsyncGenerator<string> {
  const ids = new FileIds(tree.occurrences, '#', () => true);
  const namesakes = new Map<string, number>();
  const slot = ({ parentId, name }: CategoryOccurrence): string => `${parentId} ${name}`;
  if (tree.occurrences.some(({ key }) => key === null)) {
    for (const occurrence of tree.occurrences)
      namesakes.set(slot(occurrence), (namesakes.get(slot(occurrence)) ?? 0) + 1);
  }

  yield `${PATH_LIST_MARK}\n`;
  const above: { id: string; text: string }[] = [];
  for await (const [occurrence, attributes] of withAttributes(
    client,
    'stemma_category',
    tree.occurrences,
    ({ id }) => id,
  )) {
    while (above.length > 0 && above.at(-1)!.id !== occurrence.parentId) above.pop();
    above.push({ id: occurrence.id, text: quoteIfNeeded(occurrence.name) });

    const needsId = occurrence.key === null && (occurrence.parentCount > 1 || namesakes.get(slot(occurrence))! > 1);
    const { rank, cut } = occurrenceExtras(occurrence, tree, ids);
    const extras = unlessEmpty({
      ...(needsId && { id: ids.of(occurrence), key: null }),
      rank,
      cut,
      attributes: occurrence.rank === 1 ? unlessEmpty(attributes) : undefined,
    });
    if (extras) yield `${EXTRAS_COMMENT}${stringifyExactJson(extras)}\n`;
    yield `${occurrence.key === null ? '' : `${quoteIfNeeded(occurrence.key)} : `}${above.map(({ text }) => text).join(' > ')}\n`;
  }
}

function quoteIfNeeded(text: string): string {
  return isTidy(text) && !/^["#=+\-@]|(^|\s)[>:](\s|$)|\p{Cc}/u.test(text) ? text : JSON.stringify(text);
}
