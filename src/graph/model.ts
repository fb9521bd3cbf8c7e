import type { EntityClass } from '@mikro-orm/postgresql';
import type { Catalog } from './catalog';
import type { Operation } from './operation';

/** Any class, abstract ones too. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/** A broken invariant in the stored data. */
export interface Problem {
  rule: string;
  message: string;
}

/** What `record`, `tree`, `graph`, `chain`, `links` and `changeFeed` return. */
export abstract class Declaration {
  /** Makes the declaration's tables known and says what is wrong with it. @internal */
  abstract register(catalog: Catalog): void;
  /** The TypeGraphQL resolver classes of its fields. @internal */
  abstract resolvers(catalog: Catalog): Class[];
  /** The SQL that makes the database hold its rules. @internal */
  abstract guards(catalog: Catalog): string[];
  /** @internal */
  abstract check(operation: Operation): Promise<Problem[]>;
}

/** Everything that a server serves. */
export interface Model {
  entities: EntityClass<object>[];
  resolvers: Class[];
  declarations: Declaration[];
  /** Checks of the model's own rules, beyond those of its declarations. */
  check?(operation: Operation): Promise<Problem[]>;
}

/** A mistake in a declaration, found at start-up. */
export class DeclarationError extends Error {
  override name = 'DeclarationError';
}
