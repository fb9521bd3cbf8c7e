import type { Client } from 'pg';
import type { Attributes, ParentKind } from '../record-source';
import type { ExportedPeople, ExportedPerson } from './exported-people';
import { fetchRows } from './stored-records';

export interface ExportedFamily {
  /** One or two. */
  partners: ExportedPerson[];
  /** The attributes of the SPOUSE relationship, if the partners have one. */
  marriage?: Attributes;
  /** In the first partner's order. `kinds` goes with `partners`. */
  children: { person: ExportedPerson; kinds: ParentKind[] }[];
}

/** GEDCOM links people only through families, so each couple and each set of parents becomes one. */
export async function groupFamilies(client: Client, people: ExportedPeople): Promise<ExportedFamily[]> {
  const families = new Map<string, ExportedFamily>();
  const keyOf = (partners: ExportedPerson[]): string =>
    partners
      .map(({ id }) => id)
      .sort()
      .join(' ');

  const spouses = await fetchRows<{ from: string; to: string; attributes: Attributes }>(
    client,
    `select from_id as from, to_id as to, attributes from stemma_relationship
     where type_id in (select id from stemma_relationship_type where lower(name) = 'spouse') order by id`,
  );
  for (const { from, to, attributes } of spouses) {
    const partners = [people.get(from), people.get(to)].filter((person) => person !== undefined);
    if (partners.length === 2) families.set(keyOf(partners), { partners, marriage: attributes, children: [] });
  }

  for (const person of people.values()) {
    const waiting = [...(person.parents ?? [])];
    for (let first = waiting.shift(); first; first = waiting.shift()) {
      const { person: parent, kind } = first;
      const bothByBirth = waiting.findIndex((other) => kind === 'BIRTH' && other.kind === 'BIRTH');
      const at =
        bothByBirth >= 0
          ? bothByBirth
          : waiting.findIndex((other) => families.get(keyOf([parent, other.person]))?.marriage);
      const links = at < 0 ? [first] : [first, ...waiting.splice(at, 1)];
      const partners = links.map((link) => link.person);
      if (!families.has(keyOf(partners))) families.set(keyOf(partners), { partners, children: [] });
      const family = families.get(keyOf(partners))!;
      family.children.push({
        person,
        kinds: family.partners.map((partner) => links.find((link) => link.person === partner)!.kind),
      });
    }
  }
  for (const { partners, children } of families.values()) {
    const place = (child: ExportedPerson): number => child.parents!.find(({ person }) => person === partners[0])!.place;
    children.sort((a, b) => place(a.person) - place(b.person));
  }
  return [...families.values()];
}
