import { sqlFailure } from '../database/failures';
import type { Catalog } from './catalog';
import { StemmaError, quoted, toStemmaError } from './errors';

/** What a guard trigger puts into its error's detail. */
interface GuardDetail {
  type: string;
  ids: string[];
  names: string[];
  limit?: number;
}

const NAMES_IN_MESSAGE = 12;

/** The error that a client should see for a failed statement, or the failure itself if it is unexpected. */
export function explainFailure(error: unknown, catalog: Catalog): unknown {
  const failure = sqlFailure(error);
  if (failure?.constraint !== 'stemma_no_loop' && failure?.constraint !== 'stemma_max_parents') {
    return toStemmaError(error) ?? error;
  }
  const { type, ids, names, limit } = JSON.parse(failure.detail!) as GuardDetail;
  if (failure.constraint === 'stemma_max_parents') {
    return new StemmaError('TOO_MANY_PARENTS', `${quoted(names[0])} cannot have more than ${limit} such parents.`);
  }
  const table = catalog.named(type);
  return new StemmaError('CYCLE', `This would close a loop: ${spellLoop(names)}.`, {
    cycle: ids.map((id) => table?.publicId(id) ?? id),
    cycleNames: names,
  });
}

function spellLoop(names: string[]): string {
  const shown = names.slice(0, NAMES_IN_MESSAGE).map(quoted);
  if (names.length > shown.length) shown.push(`${names.length - shown.length} more`);
  return [...shown, shown[0]].join(' > ');
}
