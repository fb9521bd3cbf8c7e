import {
  dictionary,
  Direction,
  sql,
  StemmaError,
  type JsonObject,
  type LinkSelection,
  type Operation,
  type Sql,
} from '../../shapes';
import { RelationshipType } from './relationship';

export const typeNames = dictionary(RelationshipType, ['id', 'name', 'inverseName']);

type TypeNames = Awaited<ReturnType<typeof typeNames.read>>;

/** A type, and whether it was named by its inverse name, so that the ends are swapped. */
interface NamedType {
  id: string;
  swapped: boolean;
}

/** A type's name as one end of a relationship sees it. */
export async function typeLabel(operation: Operation, typeId: string, isToEnd: boolean): Promise<string> {
  const types = await typeNames.read(operation);
  const { name, inverseName } = operation.once(types, () => new Map(types.map((type) => [type.id, type]))).get(typeId)!;
  return (isToEnd && inverseName) || name;
}

export async function findType(operation: Operation, name: string): Promise<NamedType> {
  return typeNamed(await typeNames.read(operation), name);
}

function typeNamed(types: TypeNames, name: string): NamedType {
  const wanted = name.toLowerCase();
  for (const type of types) {
    const swapped = type.inverseName?.toLowerCase() === wanted;
    if (swapped || type.name.toLowerCase() === wanted) return { id: type.id, swapped };
  }
  throw new StemmaError('NOT_FOUND', `No relationship type is named ${JSON.stringify(name.slice(0, 100))}.`);
}

export interface RelationshipFilter {
  types?: string[] | null;
  direction?: Direction | null;
  attributes?: JsonObject | null;
}

/** The types' names, if the filter needs them. */
export function namesFor({ types }: RelationshipFilter): typeof typeNames | undefined {
  return types?.length ? typeNames : undefined;
}

export function selectRelationships(
  { types, direction, attributes }: RelationshipFilter,
  all: TypeNames,
): LinkSelection {
  const named = types?.map((name) => typeNamed(all, name));
  const condition = (stored: Direction, opposite: Direction): boolean | Sql => {
    const follows = (swapped: boolean): boolean => direction !== (swapped ? stored : opposite);
    const contains = attributes ? sql`link.attributes @> ${attributes}::jsonb` : undefined;
    if (!named) return follows(false) && (contains ?? true);
    const ids = named.filter(({ swapped }) => follows(swapped)).map(({ id }) => id);
    const ofType = sql`link.type_id = any((select ${ids}::bigint[])::bigint[])`;
    return contains ? sql`${ofType} and ${contains}` : ofType;
  };
  const outgoing = condition(Direction.OUTGOING, Direction.INCOMING);
  const isOneWay = direction === Direction.OUTGOING || direction === Direction.INCOMING;
  return { outgoing, incoming: isOneWay ? condition(Direction.INCOMING, Direction.OUTGOING) : outgoing };
}

/** The same, for a resolver. */
export async function readSelection(operation: Operation, filter: RelationshipFilter): Promise<LinkSelection> {
  return selectRelationships(filter, (await namesFor(filter)?.read(operation)) ?? []);
}
