import {
  getDirectiveValues,
  GraphQLIncludeDirective,
  GraphQLSkipDirective,
  Kind,
  type FieldNode,
  type GraphQLResolveInfo,
  type SelectionNode,
} from 'graphql';
import type { Column } from '../metadata/column';
import { needsOfFields } from '../metadata/field-needs';
import type { Table } from '../metadata/table';
import { VALUES_PER_RELATION } from '../operation/limits';

/** A field at one place in a query. */
export type FieldPlace = Pick<GraphQLResolveInfo, 'fieldNodes' | 'fragments' | 'variableValues'>;

/** What a query wants of each record at one place. */
export interface RecordSelection {
  /** The primary key first. */
  columns: Column[];
  /** Whether some field runs code that may read any property. */
  managed: boolean;
  /** How many values each record adds to the response. */
  values: number;
  /** How often the most repeated field stands in the response, through aliases. */
  repeats: number;
}

/** What a query wants of a list. */
export interface ListSelection {
  /** The fields selected on each entry, one array for each time that the entry appears. */
  nodeFields: FieldNode[][];
  /** Values that each entry adds beside its record's. */
  edgeValues: number;
  /** Values that the list adds even when it is empty. */
  listValues: number;
  edges: boolean;
  pageInfo: Set<string>;
  totalCount: boolean;
  stats: FieldNode[];
  /** What `selectRecord` has worked out. */
  records: Map<Table, RecordSelection>;
}

/** The fields selected below `parents`, through fragments and without the skipped ones. */
export function subfields(parents: readonly FieldNode[], info: FieldPlace): FieldNode[] {
  const fields: FieldNode[] = [];
  const visited = new Set<string>();
  const visit = (selections: readonly SelectionNode[] = []): void => {
    for (const selection of selections) {
      if (selection.directives?.length && !isIncluded(selection, info)) continue;
      if (selection.kind === Kind.FIELD) fields.push(selection);
      else if (selection.kind === Kind.INLINE_FRAGMENT) visit(selection.selectionSet.selections);
      else if (!visited.has(selection.name.value)) {
        visited.add(selection.name.value);
        visit(info.fragments[selection.name.value].selectionSet.selections);
      }
    }
  };
  for (const parent of parents) visit(parent.selectionSet?.selections);
  return fields;
}

function isIncluded(selection: SelectionNode, { variableValues }: FieldPlace): boolean {
  return (
    getDirectiveValues(GraphQLSkipDirective, selection, variableValues)?.if !== true &&
    getDirectiveValues(GraphQLIncludeDirective, selection, variableValues)?.if !== false
  );
}

// A place's selection is worked out once for each `fieldNodes` array. That is safe although variables can skip fields:
// graphql-js makes the array anew for each run, and compiled code is made for one set of values of @skip and @include.
const known = new WeakMap<readonly FieldNode[], ListSelection>();

function select(info: FieldPlace, fill: (selection: ListSelection, info: FieldPlace) => void): ListSelection {
  let selection = known.get(info.fieldNodes);
  if (!selection) {
    selection = {
      nodeFields: [],
      edgeValues: 0,
      listValues: 0,
      edges: false,
      pageInfo: new Set(),
      totalCount: false,
      stats: [],
      records: new Map(),
    };
    fill(selection, info);
    known.set(info.fieldNodes, selection);
  }
  return selection;
}

/** The selection of a field that gives records directly. */
export function selectDirectly(info: FieldPlace): ListSelection {
  return select(info, ({ nodeFields }) => nodeFields.push(subfields(info.fieldNodes, info)));
}

/** The selection of a field that gives a connection. */
export function selectConnection(info: FieldPlace): ListSelection {
  return select(info, fillFromConnection);
}

function fillFromConnection(selection: ListSelection, info: FieldPlace): void {
  for (const field of subfields(info.fieldNodes, info)) {
    const name = field.name.value;
    const below = subfields([field], info);
    selection.listValues += 1;
    if (name === 'totalCount') selection.totalCount = true;
    else if (name === 'nodes') selection.nodeFields.push(below);
    else if (name === 'stats') {
      selection.listValues += below.length;
      selection.stats.push(field);
    } else if (name === 'pageInfo') {
      selection.listValues += below.length;
      for (const part of below) selection.pageInfo.add(part.name.value);
    } else if (name === 'edges') {
      selection.edges = true;
      selection.edgeValues += below.length;
      for (const part of below) if (part.name.value === 'node') selection.nodeFields.push(subfields([part], info));
    }
  }
}

export function countValues(nodeFields: FieldNode[][]): Pick<RecordSelection, 'values' | 'repeats'> {
  const counts = new Map<string, number>();
  let values = nodeFields.length;
  let repeats = 1;
  for (const { name, selectionSet } of nodeFields.flat()) {
    const count = (counts.get(name.value) ?? 0) + 1;
    counts.set(name.value, count);
    repeats = Math.max(repeats, count);
    values += selectionSet ? VALUES_PER_RELATION : 1;
  }
  return { values, repeats };
}

export function selectRecord(table: Table, { nodeFields, records }: ListSelection): RecordSelection {
  if (records.has(table)) return records.get(table)!;
  const needs = needsOfFields(table);
  const columns = new Set(table.primary);
  let managed = false;
  for (const { name } of nodeFields.flat()) {
    const needed = needs.get(name.value);
    if (needed === 'everything') managed = true;
    else needed?.forEach((column) => columns.add(column));
  }
  const selection = { columns: [...columns], managed, ...countValues(nodeFields) };
  records.set(table, selection);
  return selection;
}

/** Every column, for records that are loaded before their selection is looked at. */
export function selectWholeRecord(table: Table): RecordSelection {
  const managed = [...needsOfFields(table).values()].includes('everything');
  return { columns: [...new Set([...table.primary, ...table.columns.values()])], managed, values: 1, repeats: 1 };
}
