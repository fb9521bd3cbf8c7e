import { timeTravel } from '../shapes';
import { checkRevertedRelationships } from './relationship/check-reverted';

export const past = timeTravel({
  queries: { commits: 'commits' },
  mutations: { revert: 'revert' },
  checkRevert: checkRevertedRelationships,
});
