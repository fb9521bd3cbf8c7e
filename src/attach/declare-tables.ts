import { graph, record, tree, type Declaration } from '../index';
import type { Note } from './choose-hierarchies';
import { keyFamilyOf } from './column-mapping';
import { defineLinkEntity, defineRecordEntity, type RowClass } from './define-entities';
import { capitalized } from './graphql-names';
import type { PlannedColumn } from './plan-columns';
import type { PlannedHierarchy, PlannedTable } from './plan-tables';
import type { StoredColumn } from './read-catalogue';

export interface AttachedModel {
  entities: RowClass[];
  declarations: Declaration[];
}

/** The entities and declarations of these tables, as an application would write them. */
export function declareTables(tables: PlannedTable[], writes: boolean, note: Note): AttachedModel {
  const models = tables.map((table) => declareTable(table, writes ? writesOf(table, note) : undefined));
  return {
    entities: models.flatMap((model) => model.entities),
    declarations: models.flatMap((model) => model.declarations),
  };
}

interface Writes {
  writable: string[];
  creates: boolean;
  updates: boolean;
}

const nameIn = (columns: PlannedColumn[], stored: StoredColumn | undefined): string | undefined =>
  columns.find((column) => column.stored === stored)?.name;

const isInteger = (column: StoredColumn | undefined): boolean => !!column && keyFamilyOf(column) === 'integer';

function declareTable(table: PlannedTable, writes: Writes | undefined): AttachedModel {
  const { columns, id, name, queries, hierarchies } = table;
  const entity = defineRecordEntity(table);
  const shown = (asks: (column: PlannedColumn) => boolean): string[] =>
    columns.filter((column) => column.shown && asks(column)).map((column) => column.name);
  // Only an integer can be a stored position. Any other column still gives the order in which siblings are read.
  const sortedBy = isInteger(hierarchies[0].position) ? undefined : nameIn(columns, hierarchies[0].position);
  const records = record(entity, {
    name: name?.name,
    where: shown((column) => column.where),
    sort: shown((column) => column.sort),
    stats: shown((column) => column.stats && !column.isId),
    defaultSort: sortedBy === undefined ? undefined : { [sortedBy]: 'asc' },
    queries,
    writable: writes?.writable,
    mutations: writes?.updates ? { update: `update${capitalized(queries.one)}` } : undefined,
  });

  const model: AttachedModel = { entities: [entity], declarations: [records] };
  for (const hierarchy of hierarchies) {
    const { parent, child, target, linkColumns, fields } = hierarchy;
    const own = child ? linkColumns : columns;
    const shared = {
      parent: nameIn(own, parent)!,
      position: isInteger(hierarchy.position) ? nameIn(own, hierarchy.position) : undefined,
      scope: nameIn(columns, hierarchy.scope),
      queries: hierarchy.queries,
      fields,
    };
    if (child) {
      const { link, edge } = defineLinkEntity(hierarchy, entity);
      const mutations = writes && mutationNames(table, hierarchy, writes, edge.length > 0);
      model.entities.push(link);
      model.declarations.push(graph(entity, { ...shared, link, child: nameIn(own, child)!, edge, mutations }));
    } else {
      const references = target === id.stored ? undefined : nameIn(columns, target);
      const mutations = writes && mutationNames(table, hierarchy, writes, false);
      model.declarations.push(tree(entity, { ...shared, references, mutations }));
    }
  }
  return model;
}

function mutationNames(
  { queries }: PlannedTable,
  { suffix, child }: PlannedHierarchy,
  { creates }: Writes,
  hasEdge: boolean,
): Record<string, string> {
  const kinds = [
    'move',
    ...(child ? ['link', 'unlink'] : []),
    ...(suffix ? [] : ['delete', ...(creates ? ['create'] : [])]),
  ];
  const noun = capitalized(queries.one);
  return {
    ...Object.fromEntries(kinds.map((kind) => [kind, `${kind}${noun}${suffix}`])),
    ...(hasEdge && { updateLink: `update${noun}Link${suffix}` }),
  };
}

function writesOf({ stored, columns, id, hierarchies }: PlannedTable, note: Note): Writes {
  const isFilled = (column: StoredColumn): boolean => column.identity || column.generated || column.default !== null;
  const [parents, scopes] = [hierarchies.map(({ parent }) => parent), hierarchies.map(({ scope }) => scope)];
  const writable = columns.filter(
    (column) =>
      column.shown &&
      !column.stored.generated &&
      !parents.includes(column.stored) &&
      !(column === id && isFilled(id.stored)),
  );
  const missing = stored.columns.filter(
    (column) => !column.nullable && !isFilled(column) && !writable.some((each) => each.stored === column),
  );
  if (missing.length > 0) {
    const names = missing.map(({ name }) => name).join(', ');
    note(`${stored.label} has no create mutation, since a new row needs columns that are left out: ${names}`);
  }
  return {
    writable: writable.map(({ name }) => name),
    creates: missing.length === 0 && writable.length > 0,
    updates: writable.some((column) => column !== id && !scopes.includes(column.stored)),
  };
}
