import { useRef, type MouseEvent, type ReactNode } from 'react';
import { useEditLog } from '../edits/use-edit';
import { Canvas } from './canvas';
import { boundsOf, middleOf, type Drawing } from './drawing';
import { Menu } from './menu';
import { saveSheet } from './save-sheet';
import { Sheet } from './sheet';
import type { ChartOptions } from './use-chart-options';

interface Props {
  /** Names the drawing, and the file that it is saved in. */
  title: string;
  /** What is drawn, such as how many people. It stands under the drawing, and above it on paper. */
  facts: (string | false | undefined)[];
  options: ChartOptions;
  controls?: ReactNode;
  /** The answer that the drawing illustrates. */
  headline?: string;
  drawing: Drawing | undefined;
  /** What to show when there is no drawing. */
  fallback: ReactNode;
  /** Whom to keep in view, if not the chosen person or the one who was expanded last. */
  focusId?: string;
  onDrop?: (id: string, targetId: string) => void;
}

/** The frame of every drawing: its controls, panning and zooming, saving and printing. */
export function Chart({
  title,
  facts,
  options,
  controls,
  headline,
  drawing,
  fallback,
  focusId,
  onDrop,
}: Props): ReactNode {
  const sheet = useRef<SVGSVGElement>(null);
  const log = useEditLog();
  const opened = options.getAll('open');
  const summary = facts.filter(Boolean).join(' · ');
  const caption = [headline ?? title, summary].filter(Boolean).join(' · ');

  function output({ currentTarget }: MouseEvent, format: 'svg' | 'png' | 'paper'): void {
    currentTarget.closest<HTMLElement>('[popover]')?.hidePopover();
    if (format === 'paper') return print();
    saveSheet(sheet.current!, format, title, caption).catch((error) => log.show({ text: 'Nothing was saved', error }));
  }

  function canvasOf(shown: Drawing): ReactNode {
    const { cards } = shown;
    const bounds = boundsOf(shown, 14);
    const wantedId = focusId ?? opened.at(-1);
    const card = cards.find(({ id }) => id === wantedId) ?? cards.find(({ tone }) => tone === 'chosen') ?? cards[0];
    const { x, y } = middleOf(card);
    const expand = (id: string): void => options.set({ open: [...opened, id] });
    return (
      <Canvas label={title} size={bounds} focus={{ x: x - bounds.x, y: y - bounds.y }} onDrop={onDrop}>
        <Sheet ref={sheet} drawing={shown} bounds={bounds} pathFor={options.pathFor} onExpand={expand} />
      </Canvas>
    );
  }

  return (
    <div className="chart">
      <div className="chart-controls">
        {controls}
        {opened.length > 0 && (
          <button className="button" onClick={() => options.set({ open: undefined })}>
            Collapse
          </button>
        )}
        {drawing && (
          <Menu label="Save">
            <button className="button quiet" onClick={(event) => output(event, 'svg')}>
              Save as SVG
            </button>
            <button className="button quiet" onClick={(event) => output(event, 'png')}>
              Save as PNG
            </button>
            <button className="button quiet" onClick={(event) => output(event, 'paper')}>
              Print
            </button>
          </Menu>
        )}
      </div>
      <p className="chart-caption">{caption}</p>
      <p className="chart-headline" role="status">
        {headline}
      </p>
      <div className="canvas">{drawing ? canvasOf(drawing) : fallback}</div>
      {drawing && (
        <p className="chart-facts" role="status">
          {summary}
        </p>
      )}
    </div>
  );
}
