import { rolesOf } from '../internals/type-graphql-metadata';
import { fitsType } from '../metadata/column';
import type { Table } from '../metadata/table';
import { allOf, anyOf, planned, sql, type Sql } from '../sql/sql';
import { folded, likePattern, spacedWords } from './text-sql';

export function wordsOf(search: string): string[] {
  return search.split(/\s+/).filter(Boolean);
}

/** A condition that the text is the key of `r`. A key that not everyone may read is not searched. */
function isKey(table: Table, search: string): Sql | undefined {
  const { key } = table.traits;
  const text = search.trim();
  if (!key || rolesOf(table.entity, key.name) || !fitsType(key.type, text)) return undefined;
  return sql`r.${key.sql} = ${planned(text, key.type)}`;
}

/** A condition that every word occurs in the name of `r`, or that the text is its key. */
export function searchSql(table: Table, search: string): Sql {
  const name = folded(table.trait('name').of('r'));
  const words = wordsOf(search).map(
    (word) => sql`${name} like ${likePattern(folded(planned(word, 'text')), 'anywhere')}`,
  );
  return anyOf(allOf(...words), isKey(table, search));
}

/** How well `r` matches, from 0 for the key or the whole name, over whole words and starts of words, to 3. */
export function searchRank(table: Table, search: string): Sql {
  const words = wordsOf(search).map((word) => spacedWords(planned(word, 'text')));
  const hasAll = (spell: (word: Sql) => Sql): Sql =>
    allOf(...words.map((word) => sql`strpos(name, ${spell(word)}) > 0`));
  return sql`(
    select case
      when ${anyOf(isKey(table, search), sql`name = ${spacedWords(planned(search, 'text'))}`)} then 0
      when ${hasAll((word) => word)} then 1
      when ${hasAll((word) => sql`rtrim(${word})`)} then 2
      else 3 end
    from (select ${spacedWords(table.trait('name').of('r'))} as name offset 0) spaced)`;
}
