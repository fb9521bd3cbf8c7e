import { changeFeed, type Model } from '../shapes';
import { categories, categoryTree } from './category/category';
import { Category, CategoryLink, Item, ItemCategory } from './category/category-entities';
import { CategoryResolver } from './category/category-resolver';
import { itemCategories, items, series } from './item/item';
import { ItemResolver } from './item/item-resolver';
import { past } from './past';
import { family, ParentLink, people, Person, reporting } from './person/person';
import { PersonResolver } from './person/person-resolver';
import { checkRelationships } from './relationship/check-against-type';
import { connections } from './relationship/connections';
import { RelatedPersonEdgeResolver } from './relationship/related-person-edge';
import { RelationEdgeResolver, RelationResolver } from './relationship/relation-resolver';
import { Relationship, relationships, RelationshipType, relationshipTypes } from './relationship/relationship';
import { RelationshipResolver } from './relationship/relationship-resolver';
import { selectRelationships } from './relationship/type-names';
import { RelationshipTypeResolver } from './relationship/type-resolver';

const resolvers = [
  CategoryResolver,
  PersonResolver,
  ItemResolver,
  RelationshipTypeResolver,
  RelationshipResolver,
  RelatedPersonEdgeResolver,
  RelationResolver,
  RelationEdgeResolver,
];

/** Categories, people, items and relationships: what `stemma serve` serves. */
export const builtInModel: Model = {
  entities: [Category, CategoryLink, Person, ParentLink, Item, ItemCategory, RelationshipType, Relationship],
  resolvers,
  ownResolvers: [...resolvers, selectRelationships],
  declarations: [
    ...[categories, categoryTree],
    ...[people, family, reporting],
    ...[items, series, itemCategories],
    ...[relationshipTypes, relationships, connections],
    changeFeed({ query: 'changes', subscription: 'changed', under: categoryTree }),
    past,
  ],
  check: checkRelationships,
};
