import type { Client } from 'pg';
import { TYPE_COLUMNS, type NamedTypeDefinition } from '../load/relationship-types';
import { quote } from '../report';
import type { Attributes, PersonReference } from '../record-source';
import { readBatches } from '../with-transaction';
import type { Picture } from './write-picture';
import { fetchRows, NTH_SQL, type StoredRecord } from './stored-records';
import { isTidy, type ExportTable, type ExportRow } from './export-table';

interface StoredRelationship {
  from: string;
  to: string;
  type: string;
  attributes: Attributes;
}

const CONNECTIONS = `
  select from_id as from, to_id as to, type_id as type, attributes
  from stemma_relationship
  where type_id = any ($1)
  order by id`;

async function fetchTypes(client: Client, wanted: string | undefined): Promise<Map<string, NamedTypeDefinition>> {
  const { rows } = await client.query<NamedTypeDefinition>(
    `select ${TYPE_COLUMNS}
     from stemma_relationship_type
     where $1::text is null or lower($1) in (lower(name), lower(inverse_name))`,
    [wanted],
  );
  if (wanted !== undefined && rows.length === 0)
    throw new Error(`--type: there is no relationship type ${quote(wanted)}.`);
  return new Map(rows.map((type) => [type.id!, type]));
}

async function fetchPeopleById(client: Client): Promise<Map<string, StoredRecord>> {
  const rows = await fetchRows<StoredRecord>(client, `select id, key, name, ${NTH_SQL} from stemma_person`);
  return new Map(rows.map((person) => [person.id, person]));
}

export async function connectionTable(client: Client, typeName: string | undefined): Promise<ExportTable> {
  const types = await fetchTypes(client, typeName);
  const people = await fetchPeopleById(client);
  const reference = ({ key, name, nth }: StoredRecord): PersonReference | undefined =>
    key !== null && isTidy(key) ? undefined : { key, name, nth: nth || undefined };

  async function* rows(): AsyncGenerator<ExportRow> {
    const described = new Set<string>();
    for await (const batch of readBatches<StoredRelationship>(client, CONNECTIONS, [[...types.keys()]])) {
      for (const connection of batch) {
        const [from, to] = [people.get(connection.from)!, people.get(connection.to)!];
        const { id, name, ...definition } = types.get(connection.type)!;
        // The first row of a type defines it, for a database that lacks it.
        const type = described.has(id!)
          ? undefined
          : Object.fromEntries(Object.entries(definition).filter(([, value]) => value));
        described.add(id!);
        yield {
          cells: [from.key ?? from.name, to.key ?? to.name, name],
          attributes: connection.attributes,
          extras: { from: reference(from), to: reference(to), type },
        };
      }
    }
  }
  return { columns: ['from', 'to', 'type'], rows };
}

export async function connectionPicture(client: Client, typeName: string | undefined): Promise<Picture> {
  const types = await fetchTypes(client, typeName);
  const people = await fetchPeopleById(client);
  const connections = await fetchRows<StoredRelationship>(client, CONNECTIONS, [[...types.keys()]]);
  return {
    nodes: [...new Set(connections.flatMap(({ from, to }) => [from, to]))].map((id) => ({
      id: `p${id}`,
      label: people.get(id)!.name,
    })),
    edges: connections.map(({ from, to, type }) => {
      const { name, symmetric } = types.get(type)!;
      return { from: `p${from}`, to: `p${to}`, label: types.size > 1 ? name : undefined, undirected: symmetric };
    }),
  };
}
