import { useLayoutEffect, useRef, useState, type PointerEvent, type ReactNode } from 'react';
import { Icon } from '../ui/icon';
import type { Point, Size } from './drawing';

interface Props {
  label: string;
  size: Size;
  /** The point to bring to the middle of the view, measured from the drawing's corner. */
  focus: Point;
  /** Called when one person's card is dragged onto another's. */
  onDrop?: (id: string, targetId: string) => void;
  children: ReactNode;
}

/** Below this, names are too small to read, so a larger drawing scrolls until the user asks to see all of it. */
const smallestReadableZoom = 0.8;

function personAt(target: EventTarget): string | undefined {
  return (target as Element).closest<SVGElement>('.person-box')?.dataset.id;
}

/** Pans by scrolling, so the wheel, touch, the arrow keys and moving the focus all work as they do on any page. */
export function Canvas({ label, size: { width, height }, focus, onDrop, children }: Props): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const middle = useRef(focus);
  const [chosenZoom, setChosenZoom] = useState<number>();
  const [fittingZoom, setFittingZoom] = useState(1);
  const [heldId, setHeldId] = useState<string>();
  const zoom = chosenZoom ?? Math.max(fittingZoom, smallestReadableZoom);

  useLayoutEffect(() => {
    const view = scroller.current!;
    const fit = (): void =>
      setFittingZoom(Math.min(1.25, (view.offsetWidth - 1) / width, (view.offsetHeight - 1) / height));
    const observer = new ResizeObserver(fit);
    observer.observe(view);
    fit();
    return () => observer.disconnect();
  }, [width, height]);

  useLayoutEffect(() => {
    middle.current = focus;
  }, [focus.x, focus.y]);
  useLayoutEffect(() => {
    const view = scroller.current!;
    const { x, y } = middle.current;
    view.scrollTo(x * zoom - view.clientWidth / 2, y * zoom - view.clientHeight / 2);
  }, [focus.x, focus.y, zoom]);

  function zoomTo(next: number): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = scroller.current!;
    middle.current = {
      x: Math.min(width / 2 + scrollLeft / zoom, (scrollLeft + clientWidth / 2) / zoom),
      y: Math.min(height / 2 + scrollTop / zoom, (scrollTop + clientHeight / 2) / zoom),
    };
    setChosenZoom(Math.min(Math.max(next, Math.min(fittingZoom, 0.3)), 2));
  }

  function press({ target, currentTarget, pointerType, pointerId, button }: PointerEvent<HTMLDivElement>): void {
    if (pointerType !== 'mouse' || button !== 0 || target === currentTarget) return;
    if (!(target as Element).closest('a, [role=button]')) currentTarget.setPointerCapture(pointerId);
    else if (onDrop) setHeldId(personAt(target));
  }

  function drag({ currentTarget, pointerId, movementX, movementY }: PointerEvent<HTMLDivElement>): void {
    if (currentTarget.hasPointerCapture(pointerId)) currentTarget.scrollBy(-movementX, -movementY);
  }

  function release({ target }: PointerEvent<HTMLDivElement>): void {
    const targetId = personAt(target);
    if (heldId && targetId && targetId !== heldId) onDrop?.(heldId, targetId);
    setHeldId(undefined);
  }

  return (
    <>
      <div
        className={`canvas-view${heldId ? ' holding' : ''}`}
        ref={scroller}
        role="group"
        aria-label={label}
        tabIndex={0}
        onPointerDown={press}
        onPointerMove={drag}
        onPointerUp={release}
        onPointerLeave={() => setHeldId(undefined)}
        onDragStart={(event) => event.preventDefault()}
      >
        <div className="canvas-size" style={{ width: width * zoom, height: height * zoom }}>
          {children}
        </div>
      </div>
      <div className="canvas-tools">
        <button className="button square" aria-label="Zoom out" title="Zoom out" onClick={() => zoomTo(zoom / 1.25)}>
          <Icon name="minus" />
        </button>
        <button className="button square" aria-label="Zoom in" title="Zoom in" onClick={() => zoomTo(zoom * 1.25)}>
          <Icon name="plus" />
        </button>
        <button className="button square" aria-label="Show all" title="Show all" onClick={() => zoomTo(fittingZoom)}>
          <Icon name="fit" />
        </button>
      </div>
    </>
  );
}
