import { Ctx, Mutation, Query, Resolver } from 'type-graphql';
import { sql, StemmaError, type Operation, type Ref, type StemmaContext } from '../../shapes';
import { Input } from '../shared/input-argument';
import { compileAttributesSchema } from './attributes-schema';
import { findMisfits } from './check-against-type';
import { RelationshipType, relationshipTypes } from './relationship';
import {
  CreateRelationshipTypeInput,
  DeleteRelationshipTypeInput,
  DeleteRelationshipTypePayload,
  RelationshipTypePayload,
  UpdateRelationshipTypeInput,
} from './type-inputs';
import { findType, typeNames } from './type-names';

const MAX_NAME_LENGTH = 100;

@Resolver()
export class RelationshipTypeResolver {
  @Query(() => [RelationshipType], { description: 'Every relationship type, oldest first.' })
  async relationshipTypes(@Ctx() { stemma }: StemmaContext): Promise<RelationshipType[]> {
    return relationshipTypes.load(
      stemma,
      (await typeNames.read(stemma)).map(({ id }) => id),
    );
  }

  @Mutation(() => RelationshipTypePayload, { description: 'Adds a kind of relationship.' })
  async createRelationshipType(
    @Ctx() { stemma }: StemmaContext,
    @Input(CreateRelationshipTypeInput) input: CreateRelationshipTypeInput,
  ): Promise<RelationshipTypePayload> {
    checkType(input);
    const [{ id }] = await stemma.query<{ id: string }>(sql`
      insert into stemma_relationship_type (name, inverse_name, description, is_symmetric, is_repeatable, attributes_schema)
      values (${input.name}, ${input.inverseName}, ${input.description}, ${!!input.symmetric}, ${!!input.repeatable}, ${input.attributesSchema})
      returning id`);
    return { relationshipType: (await relationshipTypes.load(stemma, [id]))[0] };
  }

  @Mutation(() => RelationshipTypePayload, {
    description: 'Changes a relationship type. Fails with IN_USE if existing relationships would not fit it.',
  })
  async updateRelationshipType(
    @Ctx() { stemma }: StemmaContext,
    @Input(UpdateRelationshipTypeInput) input: UpdateRelationshipTypeInput,
  ): Promise<RelationshipTypePayload> {
    const { id: _id, type: _type, symmetric, repeatable, ...details } = input;
    const ref = await refOf(stemma, input);
    const [old] = await relationshipTypes.load(stemma, await relationshipTypes.primaryKeys(stemma, [ref]));
    const changes = {
      ...details,
      symmetric: symmetric === null ? false : symmetric,
      repeatable: repeatable === null ? false : repeatable,
    };
    checkType({ ...old, attributesSchema: undefined, ...details, symmetric: changes.symmetric ?? old.symmetric });
    const relationshipType = await relationshipTypes.update(stemma, ref, changes).catch(asInUse);
    if (input.attributesSchema) {
      const misfit = await findMisfits(stemma, relationshipType.id, input.attributesSchema).next();
      if (!misfit.done) throw new StemmaError('IN_USE', `The new schema is not met by ${misfit.value}.`);
    }
    return { relationshipType };
  }

  @Mutation(() => DeleteRelationshipTypePayload, {
    description: 'Deletes a relationship type. Fails with IN_USE while it has relationships.',
  })
  async deleteRelationshipType(
    @Ctx() { stemma }: StemmaContext,
    @Input(DeleteRelationshipTypeInput) input: DeleteRelationshipTypeInput,
  ): Promise<DeleteRelationshipTypePayload> {
    return { deletedIds: [await relationshipTypes.delete(stemma, await refOf(stemma, input))] };
  }
}

async function refOf(operation: Operation, { id, type }: DeleteRelationshipTypeInput): Promise<Ref> {
  if ((id == null) === (type == null)) throw new StemmaError('BAD_USER_INPUT', 'Give exactly one of `id` and `type`.');
  return { id: id ?? relationshipTypes.clientId(operation, (await findType(operation, type!)).id) };
}

function checkType({ name, inverseName, symmetric, attributesSchema }: UpdateRelationshipTypeInput): void {
  const refuse = (message: string): never => {
    throw new StemmaError('BAD_USER_INPUT', message);
  };
  for (const given of inverseName == null ? [name] : [name, inverseName]) {
    if (!given?.trim()) refuse("A type's name cannot be empty.");
    else if (given.length > MAX_NAME_LENGTH) refuse(`A type's name may have ${MAX_NAME_LENGTH} characters at most.`);
  }
  if (inverseName != null && symmetric)
    refuse('A symmetric type reads the same from both ends, so it has no inverse name.');
  if (inverseName?.toLowerCase() === name!.toLowerCase())
    refuse('A type that is its own inverse is symmetric. Set `symmetric` instead.');
  if (attributesSchema) compileAttributesSchema(attributesSchema);
}

/** New flags reach the type's relationships, where they can make two of them duplicates. */
function asInUse(error: unknown): never {
  const { table } = ((error as Error).cause ?? {}) as { table?: string };
  if (table !== 'stemma_relationship') throw error;
  throw new StemmaError(
    'IN_USE',
    'Some people are connected more than once by this type, which the change would forbid.',
  );
}
