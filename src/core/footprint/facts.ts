import type { Table } from '../metadata/table';

// A fact is something about the data that a response can rest on and a commit can change, such as "the row Category:5"
// or "the children of Category:5". Facts are kept as 32-bit hashes. Two that collide can only cost a cache hit.

export type Fact = number;

/** The 32-bit FNV-1a hash. It can go on from `start`, so `factOf(b, factOf(a))` is `factOf(a + b)`. */
export function factOf(text: string, start = 0x811c9dc5 | 0): Fact {
  let hash = start;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

export interface TableFacts {
  /** Changes with every recorded change to the table. */
  whole: Fact;
  /** Changes when the table may have changed and history does not say how. All that read the table rest on it. */
  unknown: Fact;
  /** Which rows there are. */
  members: Fact;
  /** Changes with each change that history files under another record, as it does with most links. */
  unnamed: Fact;
  /** The start of the fact of one row, which goes on with the row's id. */
  row: Fact;
}

const known = new WeakMap<Table, TableFacts>();

export function tableFacts(table: Table): TableFacts {
  let facts = known.get(table);
  if (!facts) {
    const [whole, unknown, members, unnamed, row] = ['whole', 'unknown', 'members', 'unnamed', 'row'].map((kind) =>
      factOf(`${kind} ${table.name}:`),
    );
    known.set(table, (facts = { whole, unknown, members, unnamed, row }));
  }
  return facts;
}

/** Whether a row's id has one spelling, which is the same in history, in a foreign key and in a result. */
export function hasPlainId({ primary }: Table): boolean {
  return primary.length === 1 && ['bigint', 'uuid', 'text'].includes(primary[0].type);
}

/** What decides the entries of a list and their order. Without this, a list rests on the whole of every table it reads. */
export interface ListFacts {
  /** Facts that are the same for every owner. */
  shared?: Fact[];
  /** The start of a fact that goes on with the owner's id. */
  ofOwner?: Fact;
  /** The same for each entry's id. That is enough only where all entries were fetched. */
  ofEntry?: Fact;
  /** Whether the list is a look-up by a unique value. A row that was found stays the answer until it changes itself. */
  isLookUp?: boolean;
}
