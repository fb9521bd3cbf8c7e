import { checkOperationNumbers } from '../../core/json/check-numbers';
import type { Variables } from '../internals/graphql-jit';
import type { Services } from '../services';
import { checkVariableNesting } from './check-nesting';
import type { ResolvedRequest } from './resolved-request';

/**
 * Refuses variables that nest too deeply and numbers that would be rounded, before anything is executed. `marked` are
 * the variables from `parseMarkingLongNumbers`, which most requests do not have.
 */
export function checkRequestValues(
  { runtime, settings }: Services,
  { prepared, operation, variables }: ResolvedRequest,
  marked: Variables | undefined,
): void {
  checkVariableNesting(variables, settings);
  if (marked ?? prepared.hasLongNumber)
    checkOperationNumbers(runtime.schema, prepared.document, operation, marked ?? {});
}
