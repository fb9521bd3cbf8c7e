import { sql, StemmaError, type Operation } from '../../shapes';
import { people } from './person';
import type { UpdatePersonInput } from './person-types';

interface NameParts {
  firstName?: string | null;
  lastName?: string | null;
}

function joined({ firstName, lastName }: NameParts): string {
  return [firstName?.trim(), lastName?.trim()].filter(Boolean).join(' ');
}

export function nameFromParts(parts: NameParts): string {
  const name = joined(parts);
  if (!name) throw new StemmaError('BAD_USER_INPUT', 'A person needs a `name`, a `firstName` or a `lastName`.');
  return name;
}

/** The name after an update, or undefined if it stays. A name that equals its parts was made from them, and follows them. */
export async function updatedName(
  operation: Operation,
  { person, name, firstName, lastName }: UpdatePersonInput,
): Promise<string | undefined> {
  if (name != null || (name === undefined && firstName === undefined && lastName === undefined)) return name;
  const [id] = await people.primaryKeys(operation, [person]);
  const [old] = await operation.query<NameParts & { name: string }>(
    sql`select name, first_name as "firstName", last_name as "lastName" from stemma_person where id = ${id} for no key update`,
  );
  if (!old || (name === undefined && old.name !== joined(old))) return undefined;
  return nameFromParts({
    firstName: firstName === undefined ? old.firstName : firstName,
    lastName: lastName === undefined ? old.lastName : lastName,
  });
}
