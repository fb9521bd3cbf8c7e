import { splitPath } from '../read/categories/path-separator';
import { splitList } from '../read/table/reference-cells';
import { meansNone } from '../read/table/file-table';
import type { References } from '../record-source';
import { quote } from '../report';
import { readBatches } from '../with-transaction';
import type { LoadContext } from './load-context';

const PATH_SEPARATORS = [' > ', '>', '›', '»', '->', '::', ' / ', '/', '\\', '|'];

export interface FoundCategories {
  ids: number[];
  problems: string[];
}

export interface CategoryFinder {
  /** The categories that a cell names. */
  find(references: References): FoundCategories;
  /** Whether a category stands at this path from a root. */
  hasPath(names: string[]): boolean;
}

/** Finds the categories that items name: by key, by path from a root, or by a name that only one category has. */
export async function categoryFinder({ client, options }: LoadContext): Promise<CategoryFinder> {
  const byKey = new Map<string, number>();
  const byName = new Map<string, number[]>();
  const byParentAndName = new Map<string, number[]>();
  const addTo = (map: Map<string, number[]>, key: string, id: number): unknown =>
    map.get(key)?.push(id) ?? map.set(key, [id]);
  const sql = `
    select category.id, category.key, category.name, array_agg(coalesce(link.parent_id, 0)) as parents
    from stemma_category category
    join stemma_category_link link on link.child_id = category.id
    group by category.id`;
  for await (const rows of readBatches<{ id: string; key: string | null; name: string; parents: string[] }>(
    client,
    sql,
  )) {
    for (const { id, key, name, parents } of rows) {
      if (key !== null) byKey.set(key, Number(id));
      addTo(byName, name, Number(id));
      for (const parent of parents) addTo(byParentAndName, `${parent} ${name}`, Number(id));
    }
  }

  function atPath(names: string[]): number[] {
    if (names.length === 0) return [];
    return names.reduce(
      (parents, name) => [...new Set(parents.flatMap((parent) => byParentAndName.get(`${parent} ${name}`) ?? []))],
      [0],
    );
  }
  function candidates(reference: string | string[]): number[] {
    if (Array.isArray(reference)) return atPath(reference);
    const id =
      byKey.get((options.keyPrefix ?? '') + reference) ??
      byKey.get(reference) ??
      byKey.get(reference.replace(/^(\d+)\.0+$/, '$1'));
    if (id !== undefined) return [id];
    const separators = options.pathSeparator === undefined ? PATH_SEPARATORS : [options.pathSeparator];
    return (
      separators.map((separator) => atPath(splitPath(reference, separator))).find((ids) => ids.length > 0) ??
      byName.get(reference) ??
      []
    );
  }
  const isKnown = (text: string): boolean => candidates(text).length > 0;

  /** Names hold commas too, so a list's parts are joined again where that makes a category of them. */
  function split(text: string): (string | string[])[] {
    if (isKnown(text)) return [text];
    const parts = text.split(/(?<!\\),/).map((part) => part.replaceAll('\\,', ','));
    const joined: string[] = [];
    for (let start = 0; start < parts.length && options.listSeparator === undefined;) {
      let end = Math.min(parts.length, start + 8);
      while (end > start && !isKnown(parts.slice(start, end).join(',').trim())) end--;
      if (end === start) break;
      joined.push(parts.slice(start, end).join(',').trim());
      if ((start = end) === parts.length) return joined;
    }
    // In "Food, Drink > Gone", the part before the comma may be half of a name. Keep the text whole unless every
    // part is a path or a known category.
    if (options.listSeparator === undefined && text.includes('>') && !/^\[|[|;\n]/.test(text)) {
      const pieces = parts.map((part) => part.trim());
      return pieces.every((piece) => piece.includes('>') || isKnown(piece)) ? pieces : [text];
    }
    return splitList(text, isKnown, options.listSeparator);
  }

  function find(references: (string | string[])[]): FoundCategories {
    const found: FoundCategories = { ids: [], problems: [] };
    for (const reference of references) {
      const ids = candidates(reference);
      const text = [reference].flat().join(' > ');
      if (ids.length === 1) found.ids.push(ids[0]);
      else if (ids.length > 1) found.problems.push(`the category ${quote(text)} fits several categories`);
      else if (!meansNone(text)) found.problems.push(`the category ${quote(text)} is not in the database`);
    }
    return found;
  }

  const cache = new Map<string, FoundCategories>();
  return {
    find(references) {
      if (typeof references !== 'string') return find(references);
      if (!cache.has(references)) cache.set(references, find(split(references)));
      return cache.get(references)!;
    },
    hasPath: (names) => atPath(names).length > 0,
  };
}
