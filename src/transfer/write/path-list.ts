import type { Client } from 'pg';
import { EXTRAS_COMMENT, PATH_LIST_MARK } from '../read/path-list';
import { placeExtras, type CategoryTree, type Place } from './categories';
import { FileIds, withAttributes } from './records';
import { isTidy, unlessEmpty } from './sheet';

/** `key : A > B` for each place of each category. What a path cannot say goes in a comment above its line. */
export async function* writePathList(client: Client, tree: CategoryTree): AsyncGenerator<string> {
  const ids = new FileIds(tree.places, '#', () => true);
  const namesakes = new Map<string, number>();
  const slot = ({ parentId, name }: Place): string => `${parentId} ${name}`;
  if (tree.places.some(({ key }) => key === null)) {
    for (const place of tree.places) namesakes.set(slot(place), (namesakes.get(slot(place)) ?? 0) + 1);
  }

  yield `${PATH_LIST_MARK}\n`;
  const above: { id: string; text: string }[] = [];
  for await (const [place, attributes] of withAttributes(client, 'stemma_category', tree.places, ({ id }) => id)) {
    while (above.length > 0 && above.at(-1)!.id !== place.parentId) above.pop();
    above.push({ id: place.id, text: quoteIfNeeded(place.name) });

    const needsId = place.key === null && (place.parentCount > 1 || namesakes.get(slot(place))! > 1);
    const { rank, cut } = placeExtras(place, tree, ids);
    const extras = unlessEmpty({
      ...(needsId && { id: ids.of(place), key: null }),
      rank,
      cut,
      attributes: place.rank === 1 ? unlessEmpty(attributes) : undefined,
    });
    if (extras) yield `${EXTRAS_COMMENT}${JSON.stringify(extras)}\n`;
    yield `${place.key === null ? '' : `${quoteIfNeeded(place.key)} : `}${above.map(({ text }) => text).join(' > ')}\n`;
  }
}

function quoteIfNeeded(text: string): string {
  return isTidy(text) && !/^["#=+\-@]|(^|\s)[>:](\s|$)|\p{Cc}/u.test(text) ? text : JSON.stringify(text);
}
