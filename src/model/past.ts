import { timeTravel } from '../shapes';
import { Category, CategoryLink, Item, ItemCategory } from './category/category-entities';
import { ParentLink, Person } from './person/person';
import { checkRevertedRelationships } from './relationship/check-reverted';
import { Relationship, RelationshipType } from './relationship/relationship';

export const past = timeTravel({
  // Entities that are served beside these may have rules in their own mutations, which a revert would pass by.
  entities: [Category, CategoryLink, Person, ParentLink, Item, ItemCategory, RelationshipType, Relationship],
  queries: { commits: 'commits' },
  mutations: { revert: 'revert' },
  checkRevert: checkRevertedRelationships,
});
