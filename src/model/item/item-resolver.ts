import type { GraphQLResolveInfo } from 'graphql';
import { Args, Ctx, FieldResolver, Info, Mutation, Resolver, Root } from 'type-graphql';
import { connectionOf, Needs, sql, type Connection, type StemmaContext } from '../../shapes';
import { categoryTree } from '../category/category';
import { Category, Item } from '../category/category-entities';
import { Input } from '../shared/input-argument';
import { checkNameAndKey } from '../shared/named-record';
import { categorize } from './categorize';
import { itemCategories, items, series } from './item';
import {
  CategorizeItemInput,
  CategoryItemsArgs,
  CreateItemInput,
  DeleteItemInput,
  DeleteItemPayload,
  ItemPayload,
  MoveItemInput,
  UpdateItemInput,
} from './item-types';

const ItemConnection = connectionOf(Item);

@Resolver(() => Category)
export class ItemResolver {
  @Needs()
  @FieldResolver(() => ItemConnection, { description: 'The items in this category, oldest first.' })
  items(
    @Root() category: Category,
    @Args(() => CategoryItemsArgs) args: CategoryItemsArgs,
    @Ctx() { stemma }: StemmaContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Item>> {
    return itemCategories.sources(stemma, info, category, args, args.deep ? categoryTree : undefined);
  }

  @Mutation(() => ItemPayload, { description: 'Creates an item, in categories and in a series if they are given.' })
  async createItem(
    @Ctx() { stemma }: StemmaContext,
    @Input(CreateItemInput) input: CreateItemInput,
  ): Promise<ItemPayload> {
    checkNameAndKey(input);
    const [{ id }] = await stemma.query<{ id: string }>(
      sql`insert into stemma_item (key, name, attributes) values (${input.key}, ${input.name}, ${input.attributes ?? {}}) returning id`,
    );
    const categories = await categorize(stemma, id, { add: input.categories });
    if (!input.previous) return { item: (await items.load(stemma, [id]))[0], categories, neighbors: [] };
    const { record, neighbors } = await series.move(stemma, {
      record: { id: items.clientId(stemma, id) },
      previous: input.previous,
    });
    return { item: record, categories, neighbors };
  }

  @Mutation(() => ItemPayload, { description: "Changes an item's key, name or attributes." })
  async updateItem(
    @Ctx() { stemma }: StemmaContext,
    @Input(UpdateItemInput) input: UpdateItemInput,
  ): Promise<ItemPayload> {
    const { item, expectedVersion, ...changes } = input;
    checkNameAndKey(changes);
    return { item: await items.update(stemma, item, changes, expectedVersion), categories: [], neighbors: [] };
  }

  @Mutation(() => DeleteItemPayload, { description: 'Deletes an item, and closes the gap in its series.' })
  deleteItem(
    @Ctx() { stemma }: StemmaContext,
    @Input(DeleteItemInput) input: DeleteItemInput,
  ): Promise<DeleteItemPayload> {
    return series.delete(stemma, { record: input.item });
  }

  @Mutation(() => ItemPayload, { description: 'Puts an item in categories and takes it out of others.' })
  async categorizeItem(
    @Ctx() { stemma }: StemmaContext,
    @Input(CategorizeItemInput) input: CategorizeItemInput,
  ): Promise<ItemPayload> {
    const [id] = await items.primaryKeys(stemma, [input.item]);
    const categories = await categorize(stemma, id, input);
    return { item: (await items.load(stemma, [id]))[0], categories, neighbors: [] };
  }

  @Mutation(() => ItemPayload, {
    description: 'Takes an item out of its series, closing the gap, and puts it right after another.',
  })
  async moveItem(@Ctx() { stemma }: StemmaContext, @Input(MoveItemInput) input: MoveItemInput): Promise<ItemPayload> {
    const { record, neighbors } = await series.move(stemma, { record: input.item, previous: input.previous });
    return { item: record, categories: [], neighbors };
  }
}
