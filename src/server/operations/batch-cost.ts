import { limitExceeded } from '../refusal';
import type { DocumentCost, Documents } from './documents';
import type { DocumentLimits } from './measure-document';

const shared: [cost: keyof DocumentCost, limit: keyof DocumentLimits, what: string][] = [
  ['tokens', 'maxTokens', 'tokens (--max-tokens)'],
  ['aliases', 'maxAliases', 'aliases (--max-aliases)'],
  ['fields', 'maxFields', 'fields (--max-fields)'],
  ['comparisons', 'maxValidationCost', 'comparisons to validate (--max-validation-cost)'],
];

/** Holds the documents of a batch, added up, to the limits of one document, before any is validated or executed. */
export function checkBatchCost(documents: Documents, queries: string[], limits: DocumentLimits): void {
  const total: DocumentCost = { tokens: 0, aliases: 0, fields: 0, comparisons: 0 };
  for (const query of queries) {
    const cost = documents.costOf(query);
    for (const [name, limit, what] of shared) {
      total[name] += cost?.[name] ?? 0;
      if (total[name] > limits[limit]) {
        throw limitExceeded(`The batch has more than ${limits[limit]} ${what} in all. Nothing was executed.`);
      }
    }
  }
}
