import { useEdit } from '../edits/use-edit';
import { MoveCategoryDocument } from '../generated/operations';
import { argumentsOf, describeMove, type RunMove } from '../tree/tree-moves';

export function useMoveCategory(): RunMove {
  const edit = useEdit();
  return (move, failure) =>
    edit({
      mutation: MoveCategoryDocument,
      variables: { input: { category: { id: move.record.id }, ...argumentsOf(move) } },
      message: describeMove(move),
      failure,
    });
}
