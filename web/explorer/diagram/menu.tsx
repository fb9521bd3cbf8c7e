import { useId, useRef, type ReactNode } from 'react';
import { Icon } from '../ui/icon';

/** A button with a panel under it. As a popover, the panel closes on Escape and on a click elsewhere. */
export function Menu({ label, children }: { label: string; children: ReactNode }): ReactNode {
  const id = useId();
  const panel = useRef<HTMLDivElement>(null);
  function placeUnder(button: Element): void {
    const { left, bottom } = button.getBoundingClientRect();
    panel.current!.style.setProperty('--left', `${left}px`);
    panel.current!.style.setProperty('--top', `${bottom + 4}px`);
  }
  return (
    <>
      <button className="button menu-button" popoverTarget={id} onClick={(event) => placeUnder(event.currentTarget)}>
        {label}
        <Icon name="chevron" />
      </button>
      <div ref={panel} id={id} popover="auto" className="chart-menu" role="group" aria-label={label}>
        {children}
      </div>
    </>
  );
}
