import type { MigrationObject } from '@mikro-orm/postgresql';
import { Initial } from './0001-initial';
import { GuardsAndSearch } from './0002-guards-and-search';

/** In the order in which they run. A released migration is never edited. */
export const migrations: MigrationObject[] = [
  { name: '0001-initial', class: Initial },
  { name: '0002-guards-and-search', class: GuardsAndSearch },
];
