import { graph, record } from '../../shapes';
import { NAMED, questionsAbout } from '../shared/named-record';
import { Category } from './category-entities';

export const categories = record(Category, { ...NAMED, ...questionsAbout(), queries: { all: 'categories' } });

export const categoryTree = graph(Category, {
  name: 'categoryTree',
  children: 'children',
  position: 'position',
  parentOrder: 'rank',
  history: true,
  fields: {
    parent: 'parent',
    parents: 'parents',
    children: 'children',
    siblings: 'siblings',
    ancestors: 'ancestors',
    descendants: 'descendants',
    outline: 'outline',
    path: 'path',
    depth: 'depth',
    isAncestorOf: 'isAncestorOf',
    cascadeCount: 'cascadeCount',
  },
  queries: { roots: 'rootCategories', outline: 'categoryOutline', commonAncestors: 'commonCategoryAncestors' },
});
