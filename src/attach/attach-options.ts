import type { StoredColumn, StoredTable } from './read-catalogue';

export const COLUMN_FLAGS = ['parent', 'id', 'position', 'name', 'scope', 'show', 'hide'] as const;
export type ColumnFlag = (typeof COLUMN_FLAGS)[number];

/** What the command line says. Each flag lists columns, as `column` or `table.column`. */
export interface AttachOptions extends Partial<Record<ColumnFlag, string[]>> {
  tables: string[];
}

/** The ways to name something on the command line, the exact ones first. A shell may or may not have left quotes. */
function matching<T>(given: string, candidates: T[], spellings: (candidate: T) => string[]): T[] {
  const forms = [(name: string) => name, (name: string) => name.replaceAll('"', '')];
  for (const form of [...forms, (name: string) => forms[1](name).toLowerCase()]) {
    const found = candidates.filter((candidate) => spellings(candidate).some((name) => form(name) === form(given)));
    if (found.length > 0) return found;
  }
  return [];
}

const spellingsOf = ({ schema, name, label }: StoredTable): string[] => [label, name, `${schema}.${name}`];

/** The table that PostgreSQL would find by this name, or else the only one of any schema. */
export function findTable(catalogue: StoredTable[], given: string): StoredTable {
  const found = matching(given, catalogue, spellingsOf);
  const onPath = found.filter((table) => table.onSearchPath);
  const [table, ...others] = onPath.length === 1 ? onPath : found;
  if (!table) throw new Error(`There is no table ${given}. \`stemma attach\` with no table lists those it can serve.`);
  if (others.length > 0)
    throw new Error(`${given} could be ${found.map(({ label }) => label).join(' or ')}. Name one.`);
  return table;
}

/** The columns that the flags name. A name that no table has is refused once all tables have been asked about. */
export class ColumnChoices {
  private readonly unused: Set<string>;

  constructor(private readonly options: AttachOptions) {
    this.unused = new Set(COLUMN_FLAGS.flatMap((flag) => (options[flag] ?? []).map((given) => `--${flag} ${given}`)));
  }

  all(flag: ColumnFlag, table: StoredTable): StoredColumn[] {
    const spellings = ({ name }: StoredColumn): string[] => [
      name,
      ...spellingsOf(table).map((own) => `${own}.${name}`),
    ];
    const columns = (this.options[flag] ?? []).flatMap((given) => {
      const found = matching(given, table.columns, spellings);
      if (found.length > 0) this.unused.delete(`--${flag} ${given}`);
      const closed = flag !== 'hide' && found.find(({ readable }) => !readable);
      if (closed) throw new Error(`--${flag} names ${table.label}.${closed.name}, which this role may not read.`);
      return found;
    });
    return [...new Set(columns)];
  }

  one(flag: ColumnFlag, table: StoredTable): StoredColumn | undefined {
    const [column, other] = this.all(flag, table);
    if (other) throw new Error(`--${flag} names both ${column.name} and ${other.name} of ${table.label}. Give one.`);
    return column;
  }

  refuseUnused(tables: StoredTable[]): void {
    const [unused] = this.unused;
    if (!unused) return;
    const columns = tables.map(({ label, columns }) => `${label} has ${columns.map(({ name }) => name).join(', ')}`);
    throw new Error(`${unused} names no column that the flag applies to. ${columns.join('; ')}.`);
  }
}
