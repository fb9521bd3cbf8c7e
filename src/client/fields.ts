export type RecordType = 'Category' | 'Person' | 'Item' | 'Relationship' | 'RelationshipType';
export type TypeName = RecordType | 'Query';

const columns = ['key', 'name', 'attributes', 'version', 'updatedAt'];

/** The fields that updating a record can change. */
export const ownFields: Record<RecordType, string[]> = {
  Category: columns,
  Person: [...columns, 'firstName', 'lastName'],
  Item: columns,
  Relationship: ['attributes', 'version', 'updatedAt'],
  RelationshipType: ['name', 'inverseName', 'description', 'symmetric', 'repeatable', 'attributesSchema'],
};

export const recordTypes = Object.keys(ownFields) as RecordType[];

/** Every field whose value can change: `lists` are the Relay connections and the outlines, `values` the rest. */
export const fields: Record<TypeName, { lists: string[]; values: string[] }> = {
  Query: {
    lists: [
      'categories',
      'rootCategories',
      'categoryOutline',
      'people',
      'orgOutline',
      'items',
      'mutualConnections',
      'changes',
      'commits',
    ],
    values: [
      'node',
      'category',
      'person',
      'item',
      'relationshipTypes',
      'commonCategoryAncestors',
      'commonPersonAncestors',
      'connectionPath',
      'personPath',
      'kinship',
    ],
  },
  Category: {
    lists: ['parents', 'children', 'siblings', 'ancestors', 'descendants', 'outline', 'items', 'history'],
    values: [...ownFields.Category, 'parent', 'path', 'depth', 'isAncestorOf', 'cascadeCount'],
  },
  Person: {
    lists: [
      'parents',
      'children',
      'siblings',
      'ancestors',
      'descendants',
      'reports',
      'allManagers',
      'allReports',
      'descendantOutline',
      'reportOutline',
      'connections',
      'relations',
      'history',
    ],
    values: [...ownFields.Person, 'manager', 'isAncestorOf'],
  },
  Item: { lists: ['categories', 'series', 'history'], values: [...ownFields.Item, 'previous', 'next'] },
  Relationship: { lists: ['history'], values: ownFields.Relationship },
  RelationshipType: { lists: [], values: ownFields.RelationshipType },
};
