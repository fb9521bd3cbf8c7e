import { chain, links, record } from '../../shapes';
import { Category, Item } from '../category/category-entities';
import { NAMED, questionsAbout } from '../shared/named-record';

export const items = record(Item, { ...NAMED, ...questionsAbout(), queries: { one: 'item', all: 'items' } });

export const series = chain(Item, {
  name: 'series',
  previous: 'previous',
  history: true,
  fields: { previous: 'previous', next: 'next', series: 'series' },
});

export const itemCategories = links<Item, Category>(Item, {
  name: 'itemCategories',
  targets: 'categories',
  where: { sources: 'items' },
  history: true,
  fields: { targets: { name: 'categories', description: 'The categories that the item is in, oldest first.' } },
});
