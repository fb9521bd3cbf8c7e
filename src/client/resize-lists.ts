import type { ASTNode, DocumentNode, FieldNode, SelectionSetNode } from 'graphql';

export interface Request {
  query: DocumentNode;
  variables: Record<string, unknown>;
}

/** The fields that lead to one record. Below any other, a field stands for many lists, which share one size. */
const toOneRecord = new Set(['node', 'category', 'person', 'item', 'parent', 'manager', 'previous', 'next']);

/** The fields of a query that may be a list with one owner. */
export function findLists({ definitions }: DocumentNode): FieldNode[] {
  const found = new Set<FieldNode>();
  const entered = new Set<SelectionSetNode>();
  const enter = (set: SelectionSetNode | undefined): void => {
    if (!set || entered.has(set)) return;
    entered.add(set);
    for (const selection of set.selections) {
      if (selection.kind === 'FragmentSpread') {
        for (const each of definitions)
          if (each.kind === 'FragmentDefinition' && each.name.value === selection.name.value) enter(each.selectionSet);
      } else if (selection.kind !== 'Field' || toOneRecord.has(selection.name.value)) enter(selection.selectionSet);
      else if (selection.selectionSet) found.add(selection);
    }
  };
  for (const each of definitions)
    if (each.kind === 'OperationDefinition' && each.operation === 'query') enter(each.selectionSet);
  return [...found];
}

export function hasArgument(field: FieldNode, name: string, variables: Request['variables']): boolean {
  const value = field.arguments?.find((each) => each.name.value === name)?.value;
  if (value?.kind === 'Variable') return (variables[value.name.value] ?? null) !== null;
  return value !== undefined && value.kind !== 'NullValue';
}

/** The request with another `first` or `last` for one field. Where a variable can say that, the document is kept. */
export function resize({ query, variables }: Request, field: FieldNode, size: number): Request {
  const given = field.arguments ?? [];
  const name = hasArgument(field, 'last', variables) ? 'last' : 'first';
  const old = given.find((each) => each.name.value === name);
  if (old?.value.kind === 'Variable' && countUses(query, old.value.name.value) === 1) {
    return { query, variables: { ...variables, [old.value.name.value]: size } };
  }
  const argument = {
    kind: 'Argument',
    name: { kind: 'Name', value: name },
    value: { kind: 'IntValue', value: String(size) },
  };
  const resized = { ...field, arguments: [...given.filter((each) => each !== old), argument] };
  return { query: replace(query, field, resized) as DocumentNode, variables };
}

// This folder imports no code, so it cannot use `visit` of graphql-js.

function childrenOf(value: unknown): [string, unknown][] {
  return typeof value === 'object' && value !== null ? Object.entries(value).filter(([key]) => key !== 'loc') : [];
}

function countUses(value: unknown, variable: string): number {
  const node = value as ASTNode | undefined;
  if (node?.kind === 'VariableDefinition') return 0;
  if (node?.kind === 'Variable') return Number(node.name.value === variable);
  return childrenOf(value).reduce((sum, [, child]) => sum + countUses(child, variable), 0);
}

/** Copies only the nodes on the way to `old`. */
function replace(value: unknown, old: object, replacement: object): unknown {
  if (value === old) return replacement;
  const before = childrenOf(value);
  const after = before.map(([key, child]) => [key, replace(child, old, replacement)] as const);
  if (after.every(([, child], index) => child === before[index][1])) return value;
  return Array.isArray(value) ? after.map(([, child]) => child) : Object.fromEntries(after);
}
