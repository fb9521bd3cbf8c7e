import type { ReactNode } from 'react';
import { PickDialog } from '../records/pick-dialog';
import type { Finder, Hit } from '../records/use-search';
import type { Move, RunMove } from './tree-moves';

interface Props extends Pick<Move, 'record' | 'fromId'> {
  finder: Finder;
  canReorder: boolean;
  onMove: RunMove;
  onClose: () => void;
}

const topLevel: Hit = { id: '', name: 'Top level', note: 'Leaves all its parents' };

/** Moving without dragging, for the keyboard, for touch, and for a parent that is far away in the tree. */
export function MoveDialog({ record, fromId, finder, canReorder, onMove, onClose }: Props): ReactNode {
  return (
    <PickDialog
      title={`Move “${record.name}”`}
      submitLabel="Move"
      type={finder}
      label="New parent"
      excludeId={record.id}
      fixedChoice={topLevel}
      onPick={(parent, field) => {
        const place = canReorder ? (field('place') as 'first' | 'last') : undefined;
        return onMove({ record, fromId, to: parent === topLevel ? null : parent, place });
      }}
      onClose={onClose}
    >
      {canReorder && (
        <label>
          Place
          <select name="place">
            <option value="last">Last among its siblings</option>
            <option value="first">First among its siblings</option>
          </select>
        </label>
      )}
    </PickDialog>
  );
}
