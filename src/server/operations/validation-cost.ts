import { Kind, type FieldNode, type SelectionNode, type SelectionSetNode, type ValueNode } from 'graphql';
import { limitExceeded } from '../refusal';
import type { Measure } from './measure-document';

/**
 * Validation compares every two fields that share a response name, arguments included, and every two fragments that
 * meet. A few kilobytes can hold the process for seconds that way, so this estimates the comparisons beforehand.
 */
export function checkValidationCost({ roots, fragments }: Measure, limit: number): number {
  let cost = 0;

  function spend(amount: number): void {
    cost += amount;
    if (cost <= limit) return;
    throw limitExceeded(
      `The document repeats so many fields or fragments that validating it would take more than ${limit} ` +
        'comparisons (--max-validation-cost).',
    );
  }

  /**
   * Counts the cost of selection sets that merge into one object. Validation compares them again for each inline
   * fragment around them, and `rounds` is how often that makes in all.
   */
  function merge(sets: SelectionSetNode[], rounds: number): void {
    const groups = new Map<string, FieldNode[]>();
    let parts = 0;
    let selections = 0;
    let nesting = 0;

    function collect(set: SelectionSetNode, inlineDepth: number): void {
      parts++;
      selections += set.selections.length;
      nesting = Math.max(nesting, inlineDepth);
      for (const selection of set.selections) {
        spend(weigh(selection));
        if (selection.kind === Kind.FIELD) {
          const name = (selection.alias ?? selection.name).value;
          const group = groups.get(name);
          if (group) group.push(selection);
          else groups.set(name, [selection]);
        } else if (selection.kind === Kind.INLINE_FRAGMENT) {
          collect(selection.selectionSet, inlineDepth + 1);
        } else {
          const fragment = fragments.get(selection.name.value);
          if (fragment) collect(fragment.selectionSet, inlineDepth);
        }
      }
    }

    for (const set of sets) collect(set, 0);
    spend((parts - 1) * selections * rounds);
    for (const group of groups.values()) {
      const repeats = group.length > 1 ? rounds + nesting : 1;
      if (group.length > 1) spend((group.length - 1) * sum(group, weigh) * repeats);
      const below = group.flatMap((field) => field.selectionSet ?? []);
      if (below.length > 0) merge(below, repeats);
    }
  }

  for (const root of roots) merge([root], 1);
  return cost;
}

function weigh(selection: SelectionNode): number {
  const own = selection.kind === Kind.FIELD ? (selection.arguments ?? []) : [];
  const ofDirectives = sum(selection.directives ?? [], (directive) => 1 + sum(directive.arguments ?? [], weighEntry));
  return 1 + sum(own, weighEntry) + ofDirectives;
}

function weighEntry({ value }: { value: ValueNode }): number {
  return 1 + weighValue(value);
}

function weighValue(value: ValueNode): number {
  if (value.kind === Kind.LIST) return 1 + sum(value.values, weighValue);
  if (value.kind === Kind.OBJECT) return 1 + sum(value.fields, weighEntry);
  return value.kind === Kind.STRING ? 1 + value.value.length / 100 : 1;
}

function sum<T>(list: readonly T[], value: (item: T) => number): number {
  let total = 0;
  for (const item of list) total += value(item);
  return total;
}
