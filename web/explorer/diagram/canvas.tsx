import { useLayoutEffect, useRef, useState, type PointerEvent, type ReactNode } from 'react';
import { Icon } from '../ui/icon';
import type { Drawing, Point } from './diagram';

interface Props {
  label: string;
  drawing: Drawing;
  /** The point of the drawing to keep in the middle of the view. */
  focus: Point | undefined;
  tools: ReactNode;
  children: ReactNode;
}

/** Below this, names are too small to read, so a larger drawing scrolls until the user asks to see all of it. */
const smallestReadableZoom = 0.7;

/** Pans by scrolling, so the wheel, touch, the arrow keys and moving the focus all work as they do on any page. */
export function Canvas({ label, drawing, focus, tools, children }: Props): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const middle = useRef(focus);
  const [chosenZoom, setChosenZoom] = useState<number>();
  const [fittingZoom, setFittingZoom] = useState(1);
  const zoom = chosenZoom ?? Math.max(fittingZoom, smallestReadableZoom);
  const { width, height, lines, joints } = drawing;

  useLayoutEffect(() => {
    const view = scroller.current!;
    const fit = (): void =>
      setFittingZoom(Math.min(1, (view.offsetWidth - 1) / width, (view.offsetHeight - 1) / height));
    const observer = new ResizeObserver(fit);
    observer.observe(view);
    fit();
    return () => observer.disconnect();
  }, [width, height]);

  useLayoutEffect(() => {
    middle.current = focus;
  }, [focus?.x, focus?.y]);
  useLayoutEffect(() => {
    const view = scroller.current!;
    const { x = 0, y = 0 } = middle.current ?? {};
    view.scrollTo(x * zoom - view.clientWidth / 2, y * zoom - view.clientHeight / 2);
  }, [focus?.x, focus?.y, zoom]);

  function zoomTo(next: number): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = scroller.current!;
    middle.current = {
      x: Math.min(width / 2 + scrollLeft / zoom, (scrollLeft + clientWidth / 2) / zoom),
      y: Math.min(height / 2 + scrollTop / zoom, (scrollTop + clientHeight / 2) / zoom),
    };
    setChosenZoom(Math.min(Math.max(next, Math.min(fittingZoom, 0.3)), 1.6));
  }

  function startDrag(event: PointerEvent<HTMLDivElement>): void {
    const isOnBackground = !(event.target as Element).closest('a, button') && event.target !== event.currentTarget;
    if (event.pointerType === 'mouse' && isOnBackground) event.currentTarget.setPointerCapture(event.pointerId);
  }

  function drag({ currentTarget, pointerId, movementX, movementY }: PointerEvent<HTMLDivElement>): void {
    if (currentTarget.hasPointerCapture(pointerId)) currentTarget.scrollBy(-movementX, -movementY);
  }

  return (
    <div className="canvas">
      <div
        className="canvas-view"
        ref={scroller}
        role="group"
        aria-label={label}
        tabIndex={0}
        onPointerDown={startDrag}
        onPointerMove={drag}
      >
        <div className="canvas-size" style={{ width: width * zoom, height: height * zoom }}>
          <div className="canvas-sheet" style={{ width, height, transform: `scale(${zoom})` }}>
            <svg width={width} height={height} aria-hidden="true">
              <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto">
                <path d="M0 0 8 4 0 8z" />
              </marker>
              {lines.map(({ id, path, isDashed, hasArrow }) => (
                <path
                  key={id}
                  className="line"
                  d={path}
                  strokeDasharray={isDashed ? '5 4' : undefined}
                  markerEnd={hasArrow ? 'url(#arrow)' : undefined}
                />
              ))}
              {joints.map(({ x, y }, index) => (
                <circle key={index} cx={x} cy={y} r={3.5} />
              ))}
              {lines.map(
                ({ id, label: words }) =>
                  words && (
                    <text key={id} x={words.x} y={words.y}>
                      {words.text}
                    </text>
                  ),
              )}
            </svg>
            {children}
          </div>
        </div>
      </div>
      <div className="canvas-tools">
        {tools}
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
    </div>
  );
}
