import type { Catalog } from '../metadata/catalog';
import { tableFacts, type Fact } from './facts';
import { tablesIn } from './statement-tables';

/** The facts that one query's response rests on. While none of them changes, the response stays right. */
export class Footprint {
  private facts: Set<Fact> | undefined = new Set();

  constructor(private readonly catalog: Catalog) {}

  /** For a query that read something which history does not describe. */
  giveUp(): void {
    this.facts = undefined;
  }

  add(fact: Fact): void {
    this.facts?.add(fact);
  }

  /** Notes the tables that a statement reads. Unless it is `itemized` by facts of its own, it rests on all their rows. */
  addStatement(text: string, itemized: boolean): void {
    const tables = this.facts && tablesIn(this.catalog, text);
    if (!tables) return this.giveUp();
    for (const { unknown, whole } of tables.map(tableFacts)) {
      this.add(unknown);
      if (!itemized) this.add(whole);
    }
  }

  /** In ascending order, or undefined if the response could rest on anything. */
  finish(): Int32Array | undefined {
    return this.facts && Int32Array.from(this.facts).sort();
  }
}
