import type { ReactNode } from 'react';
import { EmptyState } from '../ui/states';

export function MissingRecord({ noun }: { noun: string }): ReactNode {
  return (
    <EmptyState title={`This ${noun} does not exist`}>
      <p>It was deleted, or the link is from another database.</p>
    </EmptyState>
  );
}
