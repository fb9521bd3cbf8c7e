import type { Client } from 'pg';
import type { ParentKind } from '../record-source';
import type { Picture } from './write-picture';
import { FileIds, findRoot, fetchRows, NTH_SQL, withAttributes, type StoredRecord } from './stored-records';
import { isTidy, unlessEmpty, type ExportTable, type ExportRow } from './export-table';

export interface ExportedPerson extends StoredRecord {
  firstName: string | null;
  lastName: string | null;
  managerId: string | null;
  /** The person's parents, as far as they are in the export too. `place` sorts one parent's children. */
  parents?: { person: ExportedPerson; kind: ParentKind; place: number }[];
  /** The person's children in their order, likewise. */
  children?: ExportedPerson[];
}

/** By id, oldest first. */
export type ExportedPeople = Map<string, ExportedPerson>;

/** Below a root are a person's descendants and, unless `familyOnly`, everyone who reports to them. */
export async function fetchPeople(
  client: Client,
  rootKey: string | undefined,
  familyOnly: boolean,
): Promise<ExportedPeople> {
  const all = `
    select id, key, name, first_name as "firstName", last_name as "lastName", manager_id as "managerId", ${NTH_SQL}
    from stemma_person`;
  const rows =
    rootKey === undefined
      ? await fetchRows<ExportedPerson>(client, `${all} order by id`)
      : await fetchRows<ExportedPerson>(
          client,
          `with recursive family (id) as (
             select $1::bigint
             union
             select link.child_id from family join stemma_parent_link link on link.parent_id = family.id
           ), staff (id) as (
             select $1::bigint
             union
             select report.id from staff join stemma_person report on report.manager_id = staff.id
           )
           select * from (${all}) person
           where id in (select id from family union select id from staff where not $2)
           order by id`,
          [await findRoot(client, 'stemma_person', 'person', rootKey), familyOnly],
        );
  const people: ExportedPeople = new Map(rows.map((person) => [person.id, person]));
  const links = `
    select parent_id as parent, child_id as child, kind, row_number() over (partition by parent_id order by position)::int as place
    from stemma_parent_link order by id`;
  for (const link of await fetchRows<{ parent: string; child: string; kind: ParentKind; place: number }>(
    client,
    links,
  )) {
    const [person, child] = [people.get(link.parent), people.get(link.child)];
    if (!person || !child) continue;
    (child.parents ??= []).push({ person, kind: link.kind, place: link.place });
    (person.children ??= [])[link.place] = child;
  }
  // Children outside the export have left gaps.
  for (const person of rows) person.children &&= person.children.filter(Boolean);
  return people;
}

/** The ids of a person's children in their order, unless the file lists them in that order anyway. */
export function childOrderExtra(
  { children = [] }: ExportedPerson,
  inFile: ExportedPerson[] | undefined,
  ids: FileIds,
): string[] | undefined {
  return children.every((child, at) => child === inFile?.[at]) ? undefined : children.map((child) => ids.of(child));
}

export function peopleTable(client: Client, people: ExportedPeople): ExportTable {
  const ids = new FileIds(people.values());
  const untidy = (text: string | null): string | undefined => (text === null || isTidy(text) ? undefined : text);
  async function* rows(): AsyncGenerator<ExportRow> {
    for await (const [person, attributes] of withAttributes(client, 'stemma_person', people.values(), ({ id }) => id)) {
      const { name, firstName, lastName, managerId } = person;
      const manager = people.get(managerId ?? '');
      const cells = [ids.of(person), name, firstName, lastName, manager ? ids.of(manager) : null];
      const extras = {
        ...ids.extras(person),
        exact: unlessEmpty({ name: untidy(name), firstName: untidy(firstName), lastName: untidy(lastName) }),
        parents: person.parents?.map(({ person: parent, kind }) => ({ id: ids.of(parent), kind })),
        children: childOrderExtra(
          person,
          person.children?.toSorted((a, b) => Number(a.id) - Number(b.id)),
          ids,
        ),
        cut: (managerId !== null && !manager) || undefined,
      };
      yield { cells, attributes, extras };
    }
  }
  return { columns: ['id', 'name', 'first_name', 'last_name', 'manager_id'], rows };
}

export function peoplePicture(people: ExportedPeople): Picture {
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
