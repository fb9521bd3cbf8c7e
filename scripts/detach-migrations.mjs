// The migrations extend a class of @mikro-orm/migrations, and a released one is never edited. That package fits one
// exact version of MikroORM, so as a dependency it would stop `npm install` in any project on another. This points the
// built migrations at src/database/sql-migration.ts instead.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = join(import.meta.dirname, '..', 'dist', 'migrations');
for (const name of readdirSync(folder).filter((file) => /^\d/.test(file))) {
  const built = readFileSync(join(folder, name), 'utf8');
  const detached = built.replace(/(["'])@mikro-orm\/migrations\1/, '"../src/database/sql-migration"');
  if (detached !== built) writeFileSync(join(folder, name), detached);
}
