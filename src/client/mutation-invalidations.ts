import {
  created,
  deleted,
  everything,
  idOf,
  linked,
  updated,
  type Invalidation,
  type StoredObject,
} from './invalidation';

/** The ids in the named fields of a payload; `undefined`, for "any record", unless every one of them is known. */
function ids(payload: StoredObject, ...names: string[]): string[] | undefined {
  const found = names.flatMap((name) => [payload[name]].flat()).map(idOf);
  return found.every((id) => id !== undefined) ? found : undefined;
}

function deletedIds(payload: StoredObject): string[] | undefined {
  return payload.deletedIds as string[] | undefined;
}

/** What each mutation outdates. The less its payload selects, the more is dropped. */
export const mutationInvalidations: Record<string, (payload: StoredObject) => Invalidation> = {
  createCategory: (payload) => [...created('Category', []), ...linked('categoryTree', ids(payload, 'newParent'))],
  // The payload does not tell under which category the first new level went.
  ensureCategoryPath: () => [...created('Category', []), ...linked('categoryTree')],
  copyCategory: (payload) => [
    ...created('Category', []),
    ...linked('categoryTree', ids(payload, 'newParent')),
    ...linked('itemCategories'),
  ],
  updateCategory: (payload) => updated('Category', ids(payload, 'category')),
  moveCategory: (payload) => linked('categoryTree', ids(payload, 'category', 'oldParent', 'newParent')),
  addCategoryParent: (payload) => linked('categoryTree', ids(payload, 'category', 'newParent')),
  removeCategoryParent: (payload) => linked('categoryTree', ids(payload, 'category', 'oldParent')),
  deleteCategory: (payload) => deleted('Category', deletedIds(payload)),

  createPerson: (payload) => [
    ...created('Person', []),
    ...linked('family', ids(payload, 'parents')),
    ...linked('reporting', ids(payload, 'newManager')),
  ],
  updatePerson: (payload) => updated('Person', ids(payload, 'person')),
  deletePerson: (payload) => deleted('Person', deletedIds(payload)),
  addParents: (payload) => linked('family', ids(payload, 'person', 'parents')),
  removeParent: (payload) => linked('family', ids(payload, 'person', 'parents')),
  moveChild: (payload) => linked('family', ids(payload, 'person', 'parents')),
  setManager: (payload) => linked('reporting', ids(payload, 'person', 'oldManager', 'newManager')),

  createRelationshipType: () => created('RelationshipType', []),
  updateRelationshipType: (payload) => updated('RelationshipType', ids(payload, 'relationshipType')),
  deleteRelationshipType: (payload) => deleted('RelationshipType', deletedIds(payload)),
  connect: (payload) => linked('relationships', ids(payload, 'from', 'to')),
  updateRelationship: (payload) => updated('Relationship', ids(payload, 'relationship')),
  disconnect: (payload) => deleted('Relationship', deletedIds(payload)),

  createItem: (payload) => [
    ...created('Item', []),
    ...linked('itemCategories', ids(payload, 'categories')),
    ...linked('series', ids(payload, 'neighbors')),
  ],
  updateItem: (payload) => updated('Item', ids(payload, 'item')),
  deleteItem: (payload) => deleted('Item', deletedIds(payload)),
  categorizeItem: (payload) => linked('itemCategories', ids(payload, 'item', 'categories')),
  moveItem: (payload) => linked('series', ids(payload, 'item', 'neighbors')),

  revert: everything,
};
