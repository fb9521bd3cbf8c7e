import { Ctx, Mutation, Resolver } from 'type-graphql';
import { DeleteStrategy, SingleWrite, sql, type Operation, type Ref, type StemmaContext } from '../../shapes';
import { Input } from '../shared/input-argument';
import { checkNameAndKey } from '../shared/named-record';
import { family, ParentKind, people, reporting, type Person } from './person';
import { nameFromParts, updatedName } from './person-name';
import {
  AddParentsInput,
  CreatePersonInput,
  DeletePersonInput,
  DeletePersonPayload,
  MoveChildInput,
  PersonPayload,
  RemoveParentInput,
  SetManagerInput,
  UpdatePersonInput,
} from './person-types';

@Resolver()
export class PersonResolver {
  @Mutation(() => PersonPayload, {
    description: 'Creates a person, with birth parents and a manager if they are given.',
  })
  async createPerson(
    @Ctx() { stemma }: StemmaContext,
    @Input(CreatePersonInput) input: CreatePersonInput,
  ): Promise<PersonPayload> {
    const name = input.name ?? nameFromParts(input);
    checkNameAndKey({ ...input, name });
    // The locks in the order in which a delete takes them.
    if (input.parents?.length) await family.place(stemma, {});
    const manager = input.manager ? (await reporting.place(stemma, { parent: input.manager })).parent : null;
    const [{ id }] = await stemma.query<{ id: string }>(sql`
      insert into stemma_person (key, name, first_name, last_name, attributes, manager_id)
      values (${input.key}, ${name}, ${input.firstName}, ${input.lastName}, ${input.attributes ?? {}}, ${manager}) returning id`);
    const parents = await linkParents(
      stemma,
      { id: people.clientId(stemma, id) },
      input.parents ?? [],
      ParentKind.BIRTH,
    );
    const [person, newManager] = await people.load(stemma, manager === null ? [id] : [id, manager]);
    return { person, parents, newManager };
  }

  @Mutation(() => PersonPayload, { description: "Changes a person's key, names or attributes." })
  async updatePerson(
    @Ctx() { stemma }: StemmaContext,
    @Input(UpdatePersonInput) input: UpdatePersonInput,
  ): Promise<PersonPayload> {
    const { person, expectedVersion, ...changes } = { ...input, name: await updatedName(stemma, input) };
    checkNameAndKey(changes);
    return { person: await people.update(stemma, person, changes, expectedVersion), parents: [] };
  }

  @Mutation(() => DeletePersonPayload, {
    description: 'Deletes a person and their relationships. Children and reports are never deleted with them.',
  })
  async deletePerson(
    @Ctx() { stemma }: StemmaContext,
    @Input(DeletePersonInput) input: DeletePersonInput,
  ): Promise<DeletePersonPayload> {
    if (input.promoteReports)
      return reporting.delete(stemma, { record: input.person, strategy: DeleteStrategy.PROMOTE });
    return { deletedIds: [await people.delete(stemma, input.person)] };
  }

  @Mutation(() => PersonPayload, { description: 'Gives a person one or more parents.' })
  async addParents(
    @Ctx() { stemma }: StemmaContext,
    @Input(AddParentsInput) input: AddParentsInput,
  ): Promise<PersonPayload> {
    const parents = await linkParents(stemma, input.person, input.parents, input.kind ?? ParentKind.BIRTH);
    const [person] = await people.load(stemma, await people.primaryKeys(stemma, [input.person]));
    return { person, parents };
  }

  @Mutation(() => PersonPayload, { description: 'Takes one parent from a person.' })
  async removeParent(
    @Ctx() { stemma }: StemmaContext,
    @Input(RemoveParentInput) input: RemoveParentInput,
  ): Promise<PersonPayload> {
    const { record, oldParent } = await family.unlink(stemma, { record: input.person, parent: input.parent });
    return { person: record, parents: [oldParent!] };
  }

  @Mutation(() => PersonPayload, { description: "Places a child among one parent's children." })
  async moveChild(
    @Ctx() { stemma }: StemmaContext,
    @Input(MoveChildInput) { parent, child, position }: MoveChildInput,
  ): Promise<PersonPayload> {
    const { record, oldParent } = await family.move(stemma, { record: child, from: parent, position });
    return { person: record, parents: [oldParent!] };
  }

  @SingleWrite()
  @Mutation(() => PersonPayload, { description: 'Gives a person another manager, or none.' })
  async setManager(
    @Ctx() { stemma }: StemmaContext,
    @Input(SetManagerInput) input: SetManagerInput,
  ): Promise<PersonPayload> {
    const { record, oldParent, newParent } = await reporting.move(stemma, {
      record: input.person,
      to: input.manager ?? null,
    });
    return { person: record, parents: [], oldManager: oldParent, newManager: newParent };
  }
}

async function linkParents(operation: Operation, record: Ref, parents: Ref[], kind: ParentKind): Promise<Person[]> {
  const linked: Person[] = [];
  for (const parent of parents)
    linked.push((await family.link(operation, { record, parent, values: { kind } })).newParent!);
  return linked;
}
