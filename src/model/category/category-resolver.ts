import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Ctx, ID, Info, Mutation, Query, Resolver } from 'type-graphql';
import { SingleWrite, StemmaError, type Operation, type StemmaContext } from '../../shapes';
import { Input } from '../shared/input-argument';
import { checkNameAndKey } from '../shared/named-record';
import { categories, categoryTree } from './category';
import { Category } from './category-entities';
import {
  AddCategoryParentInput,
  CategoryPayload,
  CopyCategoryInput,
  CopyCategoryPayload,
  CreateCategoryInput,
  DeleteCategoryInput,
  DeleteCategoryPayload,
  EnsureCategoryPathInput,
  MoveCategoryInput,
  RemoveCategoryParentInput,
  UpdateCategoryInput,
} from './category-types';
import { copySubtree } from './copy-subtree';
import { createSubtree, type Placement } from './create-subtree';

@Resolver()
export class CategoryResolver {
  @Query(() => Category, {
    nullable: true,
    description: 'One category, by exactly one of the arguments; null if none matches.',
  })
  category(
    @Ctx() { stemma }: StemmaContext,
    @Info() info: GraphQLResolveInfo,
    @Arg('id', () => ID, { nullable: true, description: "The category's id." }) id?: string | null,
    @Arg('key', () => String, { nullable: true, description: "The category's key." }) key?: string | null,
    @Arg('path', () => [String], { nullable: true, description: 'The exact names from a root down to the category.' })
    path?: string[] | null,
  ): Promise<Category | null> {
    if ([id, key, path].filter((argument) => argument != null).length !== 1) {
      throw new StemmaError('BAD_USER_INPUT', 'Give exactly one of `id`, `key` and `path`.');
    }
    return path ? categoryTree.atPath(stemma, info, path) : categories.find(stemma, info, { id, key });
  }

  @Mutation(() => CategoryPayload, { description: 'Creates a category, or a whole subtree.' })
  async createCategory(
    @Ctx() { stemma }: StemmaContext,
    @Input(CreateCategoryInput) input: CreateCategoryInput,
  ): Promise<CategoryPayload> {
    const place = await categoryTree.place(stemma, input);
    return placed(stemma, await createSubtree(stemma, input, place), place);
  }

  @Mutation(() => CategoryPayload, {
    description:
      'Gives the category at a path of names, and creates the levels that are missing. Calls that race create each level once.',
  })
  async ensureCategoryPath(
    @Ctx() { stemma }: StemmaContext,
    @Input(EnsureCategoryPathInput) input: EnsureCategoryPathInput,
  ): Promise<CategoryPayload> {
    const { record, newParent } = await categoryTree.ensurePath(stemma, {
      ...input,
      create: (name, place) => createSubtree(stemma, { name }, place),
    });
    return { category: record, newParent };
  }

  @Mutation(() => CategoryPayload, { description: "Changes a category's key, name or attributes." })
  async updateCategory(
    @Ctx() { stemma }: StemmaContext,
    @Input(UpdateCategoryInput) input: UpdateCategoryInput,
  ): Promise<CategoryPayload> {
    const { category, expectedVersion, ...changes } = input;
    checkNameAndKey(changes);
    return { category: await categories.update(stemma, category, changes, expectedVersion) };
  }

  @SingleWrite()
  @Mutation(() => CategoryPayload, {
    description: 'Moves a category to another parent or position. The size of its subtree does not matter.',
  })
  async moveCategory(
    @Ctx() { stemma }: StemmaContext,
    @Input(MoveCategoryInput) input: MoveCategoryInput,
  ): Promise<CategoryPayload> {
    const { record, ...parents } = await categoryTree.move(stemma, { ...input, record: input.category });
    return { category: record, ...parents };
  }

  @Mutation(() => CategoryPayload, { description: 'Gives a category one more parent.' })
  async addCategoryParent(
    @Ctx() { stemma }: StemmaContext,
    @Input(AddCategoryParentInput) input: AddCategoryParentInput,
  ): Promise<CategoryPayload> {
    const { record, newParent } = await categoryTree.link(stemma, { ...input, record: input.category });
    return { category: record, newParent };
  }

  @Mutation(() => CategoryPayload, {
    description: 'Takes one parent from a category. Without any left, it becomes the last root.',
  })
  async removeCategoryParent(
    @Ctx() { stemma }: StemmaContext,
    @Input(RemoveCategoryParentInput) input: RemoveCategoryParentInput,
  ): Promise<CategoryPayload> {
    const { record, oldParent } = await categoryTree.unlink(stemma, { record: input.category, parent: input.parent });
    return { category: record, oldParent };
  }

  @Mutation(() => DeleteCategoryPayload, { description: 'Deletes a category. Its items are never deleted.' })
  deleteCategory(
    @Ctx() { stemma }: StemmaContext,
    @Input(DeleteCategoryInput) input: DeleteCategoryInput,
  ): Promise<DeleteCategoryPayload> {
    return categoryTree.delete(stemma, { record: input.category, strategy: input.strategy });
  }

  @Mutation(() => CopyCategoryPayload, {
    description: 'Copies a subtree with its order and inner links. Copies have no key and no items.',
  })
  async copyCategory(
    @Ctx() { stemma }: StemmaContext,
    @Input(CopyCategoryInput) input: CopyCategoryInput,
  ): Promise<CopyCategoryPayload> {
    const place = await categoryTree.place(stemma, { parent: input.to, position: input.position });
    const [top] = await categories.primaryKeys(stemma, [input.category]);
    const pairs = await copySubtree(stemma, top, place);
    const copies = pairs.map(({ original, copy }) => ({
      from: categories.clientId(stemma, original),
      to: categories.clientId(stemma, copy),
    }));
    return { ...(await placed(stemma, pairs[0].copy, place)), copies };
  }
}

async function placed(operation: Operation, id: string, { parent }: Placement): Promise<CategoryPayload> {
  const [category, newParent] = await categories.load(operation, parent === null ? [id] : [id, parent]);
  return { category, newParent };
}
