import type { ColumnChoices } from './attach-options';
import type { Note } from './choose-hierarchies';
import { mapColumn, type ColumnMapping } from './column-mapping';
import { camelCase, wordsIn, type NameSpace } from './graphql-names';
import type { StoredColumn, StoredTable } from './read-catalogue';
import { looksSecret } from './secret-columns';

/** A column that its entity has. */
export interface PlannedColumn extends ColumnMapping {
  stored: StoredColumn;
  /** The name of its property, and of its field. */
  name: string;
  /** False for a column that only a hierarchy reads. */
  shown: boolean;
  /** Whether it holds the id of some record. */
  isId: boolean;
}

export interface ColumnContext {
  choices: ColumnChoices;
  note: Note;
  writes: boolean;
}

/** A property with such a name would replace a method that MikroORM or JavaScript relies on, or a test of `where`. */
export const RESERVED_FIELDS = [
  ...Object.getOwnPropertyNames(Object.prototype),
  ...['toJSON', 'then', 'and', 'or', 'not', 'search'],
];

/**
 * Chooses and names the columns. `keys` are the ids and parent columns, and `needed` the others that a hierarchy reads.
 * Both are mapped even where they are hidden.
 */
export function planColumns(
  table: StoredTable,
  { keys, needed }: Record<'keys' | 'needed', (StoredColumn | undefined)[]>,
  names: NameSpace,
  { choices, note, writes }: ColumnContext,
): PlannedColumn[] {
  const [show, hide] = [choices.all('show', table), choices.all('hide', table)];
  const both = show.find((column) => hide.includes(column));
  if (both) throw new Error(`Both --show and --hide name ${table.label}.${both.name}.`);
  const leftOut = new Map<string, string[]>();
  const whyNot = (column: StoredColumn): string | undefined => {
    if (!column.readable) return 'this role may not read them';
    if (writes && /[?."]/.test(column.name)) return 'MikroORM cannot write a name with ?, . or " in it';
    if (hide.includes(column)) return '--hide names them';
    return looksSecret(column) && !show.includes(column) ? 'they look like secrets (--show serves one)' : undefined;
  };

  const planned = table.columns.flatMap((stored, index): PlannedColumn[] => {
    const reason = whyNot(stored);
    if (reason) leftOut.set(reason, [...(leftOut.get(reason) ?? []), stored.name]);
    const isKey = keys.includes(stored);
    if (reason && !isKey && !needed.includes(stored)) return [];
    const wanted = camelCase(wordsIn(stored.name));
    const name = names.claim(wanted ? [wanted, `${wanted}${isKey ? 'Id' : 'Column'}`] : [`column${index + 1}`]);
    if (!reason && name !== wanted && !(keys.length === 0 && needed.includes(stored))) {
      note(
        `${table.label}.${stored.name} is the field ${name}, since its own name is ${wanted ? 'taken' : 'none for GraphQL'}.`,
      );
    }
    const mapping = mapColumn(stored, isKey);
    const refers =
      /^(int[248]|uuid)$/.test(stored.type.name) && table.foreignKeys.some((key) => key.columns.includes(stored));
    return [{ ...mapping, stored, name, shown: !reason, isId: isKey || refers }];
  });
  for (const [reason, columns] of leftOut) note(`Left out of ${table.label}, since ${reason}: ${columns.join(', ')}`);
  return planned;
}
