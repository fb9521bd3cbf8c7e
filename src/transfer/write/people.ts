import type { Client } from 'pg';
import type { ParentKind } from '../source';
import type { Picture } from './picture';
import { FileIds, findRoot, loadRows, NTH_SQL, subtreeSql, withAttributes, type StoredRecord } from './records';
import { isTidy, unlessEmpty, type Sheet, type SheetRow } from './sheet';

export interface Person extends StoredRecord {
  firstName: string | null;
  lastName: string | null;
  managerId: string | null;
  /** Those that are exported too. */
  parents?: { person: Person; kind: ParentKind }[];
}

/** By id, oldest first. */
export type People = Map<string, Person>;

/** Below a root are a person's descendants and, unless `familyOnly`, everyone who reports to them. */
export async function loadPeople(client: Client, rootKey: string | undefined, familyOnly: boolean): Promise<People> {
  const all = `select id, key, name, first_name as "firstName", last_name as "lastName", manager_id as "managerId", ${NTH_SQL} from stemma_person`;
  const rows =
    rootKey === undefined
      ? await loadRows<Person>(client, `${all} order by id`)
      : await loadRows<Person>(
          client,
          `with recursive ${subtreeSql('family', 'stemma_parent_link', 'parent_id', 'child_id')},
             ${subtreeSql('staff', 'stemma_person', 'manager_id', 'id')}
           select * from (${all}) person where id in (select id from family union select id from staff where not $2) order by id`,
          [await findRoot(client, 'stemma_person', 'person', rootKey), familyOnly],
        );
  const people: People = new Map(rows.map((person) => [person.id, person]));
  const links = 'select parent_id as parent, child_id as child, kind from stemma_parent_link order by id';
  for (const link of await loadRows<{ parent: string; child: string; kind: ParentKind }>(client, links)) {
    const [person, child] = [people.get(link.parent), people.get(link.child)];
    if (person && child) (child.parents ??= []).push({ person, kind: link.kind });
  }
  return people;
}

export function peopleSheet(client: Client, people: People): Sheet {
  const ids = new FileIds(people.values());
  const untidy = (text: string | null): string | undefined => (text === null || isTidy(text) ? undefined : text);
  async function* rows(): AsyncGenerator<SheetRow> {
    for await (const [person, attributes] of withAttributes(client, 'stemma_person', people.values(), ({ id }) => id)) {
      const { name, firstName, lastName, managerId } = person;
      const manager = people.get(managerId ?? '');
      const cells = [ids.of(person), name, firstName, lastName, manager ? ids.of(manager) : null];
      const extras = {
        ...ids.extras(person),
        exact: unlessEmpty({ name: untidy(name), firstName: untidy(firstName), lastName: untidy(lastName) }),
        parents: person.parents?.map(({ person: parent, kind }) => ({ id: ids.of(parent), kind })),
        cut: (managerId !== null && !manager) || undefined,
      };
      yield { cells, attributes, extras };
    }
  }
  return { columns: ['id', 'name', 'first_name', 'last_name', 'manager_id'], rows };
}

export function peoplePicture(people: People): Picture {
  const all = [...people.values()];
  return {
    nodes: all.map(({ id, name }) => ({ id: `p${id}`, label: name })),
    edges: all.flatMap(({ id, managerId, parents = [] }) => [
      ...parents.map(({ person, kind }) => ({
        from: `p${person.id}`,
        to: `p${id}`,
        label: kind === 'BIRTH' ? undefined : kind.toLowerCase(),
      })),
      ...(people.has(managerId ?? '') ? [{ from: `p${managerId}`, to: `p${id}`, label: 'manages', dashed: true }] : []),
    ]),
  };
}
