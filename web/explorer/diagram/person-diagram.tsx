import { useMemo, useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { recordPath } from '../records/record-link';
import { formatNumber } from '../ui/format';
import { Icon } from '../ui/icon';
import { ErrorState, Loading } from '../ui/states';
import { Canvas } from './canvas';
import { box, type Diagram } from './diagram';
import { diagramViews, type DiagramViewName } from './diagram-views';
import { layeredLayout, type Direction } from './layered-layout';
import { networkLayout } from './network-layout';
import { useDiagram } from './use-diagram';

interface Props {
  centerId: string;
  viewName: DiagramViewName;
}

export function PersonDiagram({ centerId, viewName }: Props): ReactNode {
  const view = diagramViews[viewName];
  const { diagram, error, isExpanded, expand, reset } = useDiagram(view, centerId);
  if (diagram && diagram.links.length > 0 && !error) {
    return (
      <DrawnDiagram
        centerId={centerId}
        viewName={viewName}
        diagram={diagram}
        onExpand={expand}
        onReset={isExpanded ? reset : undefined}
      />
    );
  }
  return (
    <div className={`canvas${diagram && !error ? ' blank' : ''}`}>
      {error ? (
        <ErrorState error={error} onRetry={reset} />
      ) : diagram ? (
        <p className="state">{view.empty}</p>
      ) : (
        <Loading />
      )}
    </div>
  );
}

/** Rows are what people expect, but many siblings side by side soon outgrow a screen. */
function suitableDirection(diagram: Diagram): Direction {
  return layeredLayout(diagram, 'down').width > 7 * box.width ? 'right' : 'down';
}

function DrawnDiagram({
  centerId,
  viewName,
  diagram,
  onExpand,
  onReset,
}: Props & { diagram: Diagram; onExpand: (id: string) => void; onReset?: () => void }): ReactNode {
  const { title, layout } = diagramViews[viewName];
  const [direction, setDirection] = useState(() => (layout === 'layered' ? suitableDirection(diagram) : undefined));
  const [focusId, setFocusId] = useState(centerId);
  const drawing = useMemo(
    () => (direction ? layeredLayout(diagram, direction) : networkLayout(diagram)),
    [diagram, direction],
  );

  const drawnLinks = new Map<string, number>();
  for (const id of diagram.links.flatMap(({ from, to }) => [from, to]))
    drawnLinks.set(id, (drawnLinks.get(id) ?? 0) + 1);

  function expand(id: string, button: HTMLElement): void {
    // The button goes away once nothing is hidden, and the keyboard's place would go with it.
    button.parentElement?.querySelector('a')?.focus({ preventScroll: true });
    setFocusId(id);
    onExpand(id);
  }

  const tools = (
    <>
      {onReset && (
        <button
          className="button"
          onClick={() => {
            setFocusId(centerId);
            onReset();
          }}
        >
          Collapse
        </button>
      )}
      {direction && (
        <button
          className="button square"
          aria-label="Turn the drawing"
          title="Rows or columns"
          onClick={() => setDirection(direction === 'down' ? 'right' : 'down')}
        >
          <Icon name="tree" />
        </button>
      )}
    </>
  );

  return (
    <Canvas
      label={title}
      drawing={drawing}
      focus={drawing.places.get(focusId) ?? drawing.places.get(centerId)}
      tools={tools}
    >
      {diagram.people.map(({ id, name, note, degree }) => {
        const { x, y } = drawing.places.get(id)!;
        const hidden = degree - (drawnLinks.get(id) ?? 0);
        return (
          <div key={id} className="person-box" style={{ left: x - box.width / 2, top: y - box.height / 2, ...box }}>
            <Link
              href={`${recordPath('Person', id)}/${viewName}`}
              title={name}
              aria-current={id === centerId || undefined}
            >
              <span className="name">{name}</span>
              {note && <span className="note">{note}</span>}
            </Link>
            {hidden > 0 && (
              <button
                aria-label={`Expand ${name}`}
                title={`${formatNumber(hidden)} more`}
                onClick={(event) => expand(id, event.currentTarget)}
              >
                +{formatNumber(hidden)}
              </button>
            )}
          </div>
        );
      })}
    </Canvas>
  );
}
