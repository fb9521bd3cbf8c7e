import { DeclarationError } from '../graph/model';
import type { Engine } from '../graph/runtime';
import { findMissingGuards } from '../hierarchy/checks';
import type { Declaration } from '../hierarchy';

/** Without its guards a hierarchy would seem to work, and take the first loop that two writers make. */
export async function requireGuards(engine: Engine, declarations: Declaration[]): Promise<void> {
  const guards = declarations.flatMap((declaration) => declaration.guards(engine.catalog));
  const missing = await findMissingGuards(engine.operation({}), guards);
  if (missing.length === 0) return;
  throw new DeclarationError(
    `The database does not hold the declarations' rules: ${missing[0].message}. ` +
      'Run the script from guardsSql(orm, declarations) in a migration.',
  );
}
