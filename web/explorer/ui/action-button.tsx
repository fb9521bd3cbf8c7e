import type { ReactNode } from 'react';
import { useCanWrite } from '../app/access';
import { Icon, type IconName } from './icon';

/** A button that starts a write, and so is left out for those who may only read. */
export function ActionButton({
  icon,
  label,
  onClick,
}: {
  icon: IconName;
  label: string;
  onClick: () => void;
}): ReactNode {
  if (!useCanWrite()) return null;
  return (
    <button className="button" onClick={onClick}>
      <Icon name={icon} />
      {label}
    </button>
  );
}
