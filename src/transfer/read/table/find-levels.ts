import { normalizeHeader } from './header-names';

/** A table with a column for each level may also have one for each level's id. */
export interface LevelColumns {
  name: number;
  id?: number;
}

const NUMBERED =
  /^((?:product)?(?:category|cat)?(?:level|lvl|lev|tier|l|depth|ebene|niveau|nivel)?(?:category)?)(\d{1,2})(?:category)?$/;

// The usual names of levels, from the top down.
const LADDERS = [
  '(main|top|root)category department category subcategory (subsubcategory|subcategory2) subsubsubcategory',
  'division department (section|subdepartment) team',
  'segment family class (commodity|brick)',
  'sector subsector industrygroup industry subindustry',
  'majorgroup submajorgroup minorgroup (broadgroup|broadoccupation|unitgroup) detailedoccupation',
  'section division group class subclass',
  'kingdom phylum class order family genus species',
  'continent region subregion intermediateregion country (state|province|subdivision) county city',
].map((ladder) => ladder.split(' ').map((step) => new RegExp(`^${step}$`)));

/** Finds `Level 1, Level 2`, `Category, Subcategory` and their like. Fewer than two levels are none. */
export function findLevels(headers: string[]): LevelColumns[] {
  const columnsByStem = new Map<string, Partial<Record<'id' | 'name' | 'bare', number>>>();
  headers.forEach((header, column) => {
    const [, before, part, after] =
      /^(.+?)(?:(id|code|key|name|title|label|description)(\d*))?$/.exec(normalizeHeader(header)) ?? [];
    if (before === undefined) return;
    const stem = before + (after ?? '');
    const what = part === undefined ? 'bare' : /id|code|key/.test(part) ? 'id' : 'name';
    columnsByStem.set(stem, { [what]: column, ...columnsByStem.get(stem) });
  });

  const stems = [...columnsByStem.keys()];
  const depth = (stem: string): number => Number(NUMBERED.exec(stem)![2]);
  const numbered = stems.filter((stem) => NUMBERED.exec(stem)?.[1]).sort((a, b) => depth(a) - depth(b));
  const named = LADDERS.map((ladder) => ladder.flatMap((step) => stems.filter((stem) => step.test(stem))));
  const best = [numbered, ...named].reduce((longest, next) => (next.length > longest.length ? next : longest));
  if (best.length < 2) return [];

  return best.map((stem) => {
    const { id, name, bare } = columnsByStem.get(stem)!;
    return name === undefined ? { name: bare ?? id!, id } : { name, id: id ?? bare };
  });
}
