import { Field, InputType, ObjectType } from 'type-graphql';
import { Position, Ref } from '../../shapes';
import { Deleted, NewRecord, RecordChanges } from '../shared/record-inputs';
import { ParentKind, Person } from './person';

@InputType({ description: 'A new person. At least one of `name`, `firstName` and `lastName` is needed.' })
export class CreatePersonInput extends NewRecord {
  @Field(() => String, { nullable: true, description: 'The name to show; by default the first and last name.' })
  name?: string | null;

  @Field(() => String, { nullable: true, description: 'The given name.' })
  firstName?: string | null;

  @Field(() => String, { nullable: true, description: 'The family name.' })
  lastName?: string | null;

  @Field(() => [Ref], { nullable: true, description: 'Birth parents; two at most.' })
  parents?: Ref[] | null;

  @Field(() => Ref, { nullable: true, description: 'Who the person reports to.' })
  manager?: Ref | null;
}

@InputType({
  description:
    'Changes to a person. A field that is left out stays. A name that was made from the first and last name follows them, and `name: null` makes it so.',
})
export class UpdatePersonInput extends RecordChanges {
  @Field(() => Ref, { description: 'The person to change.' })
  person!: Ref;

  @Field(() => String, { nullable: true, description: 'The new given name; null removes it.' })
  firstName?: string | null;

  @Field(() => String, { nullable: true, description: 'The new family name; null removes it.' })
  lastName?: string | null;
}

@InputType({ description: 'A person to delete.' })
export class DeletePersonInput {
  @Field(() => Ref, { description: 'The person.' })
  person!: Ref;

  @Field(() => Boolean, {
    nullable: true,
    defaultValue: false,
    description: "Whether the person's reports go to the person's own manager, instead of being left without one.",
  })
  promoteReports?: boolean | null;
}

@InputType({ description: "A new place for one of a parent's children." })
export class MoveChildInput {
  @Field(() => Ref, { description: "The parent whose children are put in order. Another parent's order stays." })
  parent!: Ref;

  @Field(() => Ref, { description: 'The child to move.' })
  child!: Ref;

  @Field(() => Position, { description: "Its place among the parent's other children." })
  position!: Position;
}

@InputType({ description: 'Parents to add to a person.' })
export class AddParentsInput {
  @Field(() => Ref, { description: 'The child.' })
  person!: Ref;

  @Field(() => [Ref], { description: 'The parents. Either all are linked, or none.' })
  parents!: Ref[];

  @Field(() => ParentKind, { nullable: true, defaultValue: ParentKind.BIRTH, description: 'How they are parents.' })
  kind?: ParentKind | null;
}

@InputType({ description: 'A person and one of their parents.' })
export class RemoveParentInput {
  @Field(() => Ref, { description: 'The child.' })
  person!: Ref;

  @Field(() => Ref, { description: 'The parent.' })
  parent!: Ref;
}

@InputType({ description: "A person's new place in the reporting tree." })
export class SetManagerInput {
  @Field(() => Ref, { description: 'The person, who takes their reports along.' })
  person!: Ref;

  @Field(() => Ref, { nullable: true, description: 'The new manager. Without one, the person reports to nobody.' })
  manager?: Ref | null;
}

@ObjectType({ description: 'A person, and every other end that the mutation changed.' })
export class PersonPayload {
  @Field(() => Person, { description: 'The person as they are now.' })
  person!: Person;

  @Field(() => [Person], {
    description: 'The parents that the mutation linked or unlinked, or whose children it put in order.',
  })
  parents!: Person[];

  @Field(() => Person, { nullable: true, description: 'The manager that the person left, if any.' })
  oldManager?: Person | null;

  @Field(() => Person, { nullable: true, description: 'The manager that the person gained, if any.' })
  newManager?: Person | null;
}

@ObjectType({ description: 'What a delete removed.' })
export class DeletePersonPayload extends Deleted {}
