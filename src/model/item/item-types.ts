import { ArgsType, Field, InputType, ObjectType } from 'type-graphql';
import { listArgsOf, Ref } from '../../shapes';
import { Category, Item } from '../category/category-entities';
import { Deleted, NewRecord, RecordChanges } from '../shared/record-inputs';

const NEIGHBORS = 'The items that gained or lost it as their `previous` or `next`.';

@ArgsType()
export class CategoryItemsArgs extends listArgsOf(Item, { through: Category, filter: true }) {
  @Field(() => Boolean, {
    nullable: true,
    defaultValue: false,
    description: 'Also the items of every descendant, each item once.',
  })
  deep?: boolean | null;
}

@InputType({ description: 'A new item.' })
export class CreateItemInput extends NewRecord {
  @Field(() => String, { description: 'The name to show.' })
  name!: string;

  @Field(() => [Ref], { nullable: true, description: 'The categories to put it in.' })
  categories?: Ref[] | null;

  @Field(() => Ref, {
    nullable: true,
    description: 'The part of a series that it follows. What followed that part now follows the new item.',
  })
  previous?: Ref | null;
}

@InputType({ description: 'Changes to an item. A field that is left out stays as it is.' })
export class UpdateItemInput extends RecordChanges {
  @Field(() => Ref, { description: 'The item to change.' })
  item!: Ref;
}

@InputType({ description: 'An item to delete.' })
export class DeleteItemInput {
  @Field(() => Ref, { description: 'The item.' })
  item!: Ref;
}

@InputType({ description: 'Categories to put an item in, and to take it out of.' })
export class CategorizeItemInput {
  @Field(() => Ref, { description: 'The item.' })
  item!: Ref;

  @Field(() => [Ref], { nullable: true, description: 'Categories that it is not in yet.' })
  add?: Ref[] | null;

  @Field(() => [Ref], { nullable: true, description: 'Categories that it is in.' })
  remove?: Ref[] | null;
}

@InputType({ description: "An item's new place in a series." })
export class MoveItemInput {
  @Field(() => Ref, { description: 'The item.' })
  item!: Ref;

  @Field(() => Ref, { nullable: true, description: 'The part to follow. Without one, the item stands alone.' })
  previous?: Ref | null;
}

@ObjectType({ description: 'An item, and every other end that the mutation changed.' })
export class ItemPayload {
  @Field(() => Item, { description: 'The item as it is now.' })
  item!: Item;

  @Field(() => [Category], { description: 'The categories that gained or lost it.' })
  categories!: Category[];

  @Field(() => [Item], { description: NEIGHBORS })
  neighbors!: Item[];
}

@ObjectType({ description: 'What a delete removed, and from between which items.' })
export class DeleteItemPayload extends Deleted {
  @Field(() => [Item], { description: NEIGHBORS })
  neighbors!: Item[];
}
