import { useState, type ComponentProps, type ReactNode } from 'react';
import { FormDialog } from '../ui/dialog';
import { RecordPicker } from './record-picker';
import type { Hit } from './use-search';

interface Props extends Omit<ComponentProps<typeof RecordPicker>, 'value' | 'onChange'> {
  title: string;
  submitLabel: string;
  onPick: (hit: Hit, field: (name: string) => string) => Promise<unknown>;
  onClose: () => void;
  children?: ReactNode;
}

/** A form that chooses one record to link to. */
export function PickDialog({ title, submitLabel, onPick, onClose, children, ...picker }: Props): ReactNode {
  const [hit, setHit] = useState<Hit>();
  return (
    <FormDialog
      title={title}
      submitLabel={submitLabel}
      isDisabled={!hit}
      onSubmit={(field) => onPick(hit!, field)}
      onClose={onClose}
    >
      <RecordPicker {...picker} value={hit} onChange={setHit} />
      {children}
    </FormDialog>
  );
}
