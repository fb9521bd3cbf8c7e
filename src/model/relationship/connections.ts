import { links } from '../../shapes';
import type { Person } from '../person/person';
import { RelatedPersonEdge } from './related-person-edge';
import { Relationship } from './relationship';
import { ConnectionsArgs } from './relationship-inputs';
import { namesFor, selectRelationships } from './type-names';

export const connections = links<Relationship, Person>(Relationship, {
  name: 'relationships',
  from: 'from',
  to: 'to',
  symmetric: 'symmetric',
  repeatable: 'repeatable',
  uniquePer: ['type'],
  fields: {
    neighbors: {
      name: 'connections',
      description: 'One entry for each relationship, oldest first: the person at its other end.',
    },
  },
  neighbors: { args: ConnectionsArgs, edge: RelatedPersonEdge, dictionary: namesFor, select: selectRelationships },
  history: true,
});
