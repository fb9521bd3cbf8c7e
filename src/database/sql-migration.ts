/**
 * Takes the place of MikroORM's class in the built package: see scripts/detach-migrations.mjs. Stemma's migrations are
 * plain SQL and Stemma runs them itself, so this is all that they need.
 */
export abstract class Migration {
  private readonly queries: string[] = [];

  addSql(sql: string): void {
    this.queries.push(sql);
  }

  getQueries(): string[] {
    return this.queries;
  }
}
