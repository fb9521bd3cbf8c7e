import { LRUCache } from 'lru-cache';
import type { ColumnDescription, Statement } from './statement';

export interface PreparedStatement {
  /** Empty for PostgreSQL's unnamed statement, which is parsed on every use. */
  name: string;
  /** Unset until the statement has been sent for parsing. */
  columns?: ColumnDescription[];
}

const STATEMENTS_PER_CONNECTION = 200;

/** The named statements of one connection. Bounded, since every selection of fields makes another text. */
export class PreparedStatements {
  /** Stays off behind a pooler, where the next transaction may reach another backend. */
  enabled = false;
  private count = 0;
  private discarded: string[] = [];
  private readonly byText = new LRUCache<string, PreparedStatement>({
    max: STATEMENTS_PER_CONNECTION,
    dispose: ({ name }) => this.discarded.push(name),
  });

  get({ text, prepare }: Statement): PreparedStatement {
    if (!this.enabled || prepare === false) return { name: '' };
    let prepared = this.byText.get(text);
    if (!prepared) this.byText.set(text, (prepared = { name: `stemma_${this.count++}` }));
    return prepared;
  }

  discard(text: string): void {
    this.byText.delete(text);
  }

  /** The names that the server should close. */
  takeDiscarded(): string[] {
    const names = this.discarded;
    if (names.length > 0) this.discarded = [];
    return names;
  }
}
