import { Field, ID, InputType, ObjectType } from 'type-graphql';
import { DeleteStrategy, Position, Ref } from '../../shapes';
import { Deleted, NewRecord, RecordChanges } from '../shared/record-inputs';
import { Category } from './category-entities';

const PLACE = 'Its place among its new siblings; last by default.';

@InputType({ description: 'A category to create below another new one.' })
export class NewCategory extends NewRecord {
  @Field(() => String, { description: 'The name to show.' })
  name!: string;

  @Field(() => [NewCategory], {
    nullable: true,
    description: 'Its children, in order. The whole subtree is created in one transaction.',
  })
  children?: NewCategory[] | null;
}

@InputType({ description: 'A new category, and where it goes.' })
export class CreateCategoryInput extends NewCategory {
  @Field(() => Ref, { nullable: true, description: 'Its parent. Without one it is a root.' })
  parent?: Ref | null;

  @Field(() => Position, { nullable: true, description: PLACE })
  position?: Position | null;
}

@InputType({ description: 'A path of categories that should exist.' })
export class EnsureCategoryPathInput {
  @Field(() => [String], { description: 'The names from the top down. They match exactly, in any Unicode form.' })
  path!: string[];

  @Field(() => Ref, {
    nullable: true,
    description: "The category below which the path starts. Without one, the first name is a root's.",
  })
  under?: Ref | null;
}

@InputType({ description: 'Changes to a category. A field that is left out stays as it is.' })
export class UpdateCategoryInput extends RecordChanges {
  @Field(() => Ref, { description: 'The category to change.' })
  category!: Ref;
}

@InputType({ description: 'Replaces one link of a category with another.' })
export class MoveCategoryInput {
  @Field(() => Ref, { description: 'The category to move, along with everything below it.' })
  category!: Ref;

  @Field(() => Ref, { nullable: true, description: 'The parent to leave; by default the primary one.' })
  from?: Ref | null;

  @Field(() => Ref, {
    nullable: true,
    description:
      'The new parent. Null makes the category a root and drops all its parents. Left out, only the position changes.',
  })
  to?: Ref | null;

  @Field(() => Position, { nullable: true, description: PLACE })
  position?: Position | null;
}

@InputType({ description: 'A category and one of its parents.' })
export class RemoveCategoryParentInput {
  @Field(() => Ref, { description: 'The child.' })
  category!: Ref;

  @Field(() => Ref, { description: 'The parent.' })
  parent!: Ref;
}

@InputType({ description: 'One more parent for a category.' })
export class AddCategoryParentInput extends RemoveCategoryParentInput {
  @Field(() => Position, { nullable: true, description: PLACE })
  position?: Position | null;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Whether this becomes the primary parent. A first parent always does.',
  })
  primary?: boolean | null;
}

@InputType({ description: 'A category to delete.' })
export class DeleteCategoryInput {
  @Field(() => Ref, { description: 'The category.' })
  category!: Ref;

  @Field(() => DeleteStrategy, {
    nullable: true,
    defaultValue: DeleteStrategy.RESTRICT,
    description: 'What becomes of its children.',
  })
  strategy?: DeleteStrategy | null;
}

@InputType({ description: 'A subtree to copy, and where the copy goes.' })
export class CopyCategoryInput {
  @Field(() => Ref, { description: 'The top of the subtree.' })
  category!: Ref;

  @Field(() => Ref, {
    nullable: true,
    description: 'The parent of the copy, which may lie inside the subtree. Without one the copy is a root.',
  })
  to?: Ref | null;

  @Field(() => Position, { nullable: true, description: PLACE })
  position?: Position | null;
}

@ObjectType({ description: 'A category, and every other end that the mutation changed.' })
export class CategoryPayload {
  @Field(() => Category, { description: 'The category as it is now.' })
  category!: Category;

  @Field(() => Category, { nullable: true, description: 'The parent that it left, if any.' })
  oldParent?: Category | null;

  @Field(() => Category, { nullable: true, description: 'The parent that it gained, if any.' })
  newParent?: Category | null;
}

@ObjectType({ description: 'What a delete removed, and from where.' })
export class DeleteCategoryPayload extends Deleted {
  @Field(() => [Category], { description: 'The parents that the category had.' })
  parents!: Category[];
}

@ObjectType({ description: 'An original and its copy.' })
export class CopiedId {
  @Field(() => ID, { description: "The original's id." })
  from!: string;

  @Field(() => ID, { description: "The copy's id." })
  to!: string;
}

@ObjectType({ description: 'The result of a copy.' })
export class CopyCategoryPayload {
  @Field(() => Category, { description: 'The top of the copy.' })
  category!: Category;

  @Field(() => Category, { nullable: true, description: 'The parent of the copy, if it has one.' })
  newParent?: Category | null;

  @Field(() => [CopiedId], { description: 'Every category that was copied, the top first.' })
  copies!: CopiedId[];
}
