import { useApolloClient } from '@apollo/client/react';
import type { TreeDescription } from '../../../src/server/contents';
import { useEdit } from '../edits/use-edit';
import { argumentsOf, describeMove, type Move, type MoveArguments, type RunMove } from '../tree/tree-moves';
import { Siblings } from '../tree/tree-source';
import type { TableQueries } from './table-queries';

/** These tables may have no history, so a move is undone by the move back to where the record stood. */
export function useTableMove(tree: TreeDescription, { source, move: mutation }: TableQueries): RunMove {
  const client = useApolloClient();
  const edit = useEdit();
  const isGraph = !!tree.move?.hasFrom;
  const variablesOf = ({ record }: Move, { from, ...rest }: MoveArguments): object => ({
    record: { id: record.id },
    ...(isGraph && { from }),
    ...rest,
  });

  /** In a graph, the top level is reached by deleting links, whose values could not be put back. */
  const dropsLinks = ({ to, fromId }: Move): boolean => isGraph && to === null && fromId !== null;

  async function findInverse(move: Move): Promise<object | undefined> {
    const { record, fromId, to } = move;
    if (fromId === undefined || dropsLinks(move)) return undefined;
    const oldParent = fromId === null ? null : { id: fromId };
    const from = to === undefined ? oldParent : to;
    const back: MoveArguments = {
      from: from ? { id: from.id } : undefined,
      to: to === undefined ? undefined : oldParent,
    };
    if (!source.canReorder) return variablesOf(move, back);
    const siblings = new Siblings(client, source, fromId);
    const after = await siblings.cursorOf(record);
    if (!after) return undefined;
    const [next] = (await siblings.fetch({ first: 1, after })).edges;
    return variablesOf(move, { ...back, position: next ? { before: { id: next.node.id } } : {} });
  }

  return async (move, failure) => {
    const warning = `This deletes every link of “${move.record.name}” to a parent, and cannot be undone.`;
    if (dropsLinks(move) && !confirm(warning)) return false;
    return edit<unknown, object>({
      mutation: mutation!,
      variables: variablesOf(move, argumentsOf(move)),
      message: describeMove(move),
      failure,
      findInverse: () => findInverse(move),
    });
  };
}
