import type { KeyboardEvent, ReactNode, Ref } from 'react';
import { formatNumber } from '../ui/format';
import type { Drawing, Line, PersonCard, Point, Size } from './drawing';
import { cardPadding, fontFamily, nameType, noteType, textHeight, textWidth } from './person-card';

interface Props {
  ref: Ref<SVGSVGElement>;
  drawing: Drawing;
  bounds: Point & Size;
  pathFor: (id: string) => string;
  onExpand: (id: string) => void;
}

/** The colours of a saved drawing. In the page, diagram.css puts those of the theme in their place. */
export const ink = { text: '#1a2227', note: '#525e67', line: '#8b979f', accent: '#0f766e', couple: '#b0567a' };
const cardColours = {
  plain: { fill: '#ffffff', stroke: '#c8cfd4' },
  manager: { fill: '#eef2f5', stroke: '#a9b4bc' },
  partner: { fill: '#fcf1f5', stroke: '#dcaabe' },
  chosen: { fill: '#e0f3f0', stroke: ink.accent, strokeWidth: 2 },
};

function pathOf({ points, isCurve }: Line): string {
  const [start, ...rest] = points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`);
  return `M${start}${isCurve ? 'Q' : 'L'}${rest.join(' ')}`;
}

function LineLabel({ label: { x, y, text, path } }: { label: NonNullable<Line['label']> }): ReactNode {
  const width = textWidth(text, noteType) + 8;
  const words = (
    <g className="line-label">
      <rect x={x - width / 2} y={y - 8} width={width} height={16} rx={8} fill="#ffffff" />
      <text x={x} y={y + 4} fill={ink.note} textAnchor="middle">
        {text}
      </text>
    </g>
  );
  return path ? <a href={`#${path}`}>{words}</a> : words;
}

function ExpandButton({ card, onExpand }: Pick<Props, 'onExpand'> & { card: PersonCard }): ReactNode {
  const text = `+${formatNumber(card.hiddenCount!)}`;
  const width = textWidth(text, noteType) + 10;
  function expand(button: Element): void {
    // The button goes away once nothing is hidden, and the keyboard's place would go with it.
    button.parentElement?.querySelector('a')?.focus({ preventScroll: true });
    onExpand(card.id);
  }
  function handleKey(event: KeyboardEvent): void {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    expand(event.currentTarget);
  }
  return (
    <g
      className="expand"
      role="button"
      tabIndex={0}
      aria-label={`Expand ${card.name} ${text}`}
      transform={`translate(${card.width - width + 5} ${card.height - 14})`}
      onClick={(event) => expand(event.currentTarget)}
      onKeyDown={handleKey}
    >
      <rect width={width} height={17} rx={8.5} {...cardColours.plain} />
      <text x={width / 2} y={12.5} fill={ink.accent} textAnchor="middle">
        {text}
      </text>
    </g>
  );
}

function CardShape({ card, pathFor, onExpand }: Pick<Props, 'pathFor' | 'onExpand'> & { card: PersonCard }): ReactNode {
  const { id, x, y, width, height, tooltip, nameRows, noteRows, tone = 'plain', hiddenCount = 0 } = card;
  const top = (height - textHeight(card)) / 2 - 3;
  const notesTop = top + nameRows.length * nameType.rowHeight;
  return (
    <g className={`person-box ${tone}`} data-id={id} transform={`translate(${x.toFixed(1)} ${y.toFixed(1)})`}>
      <a
        href={`#${pathFor(id)}`}

        aria-current={tone === 'chosen' || undefined}
      >
        <title>{tooltip}</title>
        <rect width={width} height={height} rx={5} {...cardColours[tone]} />
        <text className="name" fill={ink.text} fontSize={nameType.size} fontWeight={nameType.weight}>
          {nameRows.map((row, index) => (
            <tspan key={index} x={cardPadding} y={top + (index + 1) * nameType.rowHeight}>
              {row}
            </tspan>
          ))}
        </text>
        {noteRows.map((row, index) => (
          <text key={index} x={cardPadding} y={notesTop + (index + 1) * noteType.rowHeight} fill={ink.note}>
            {row}
          </text>
        ))}
      </a>
      {hiddenCount > 0 && <ExpandButton card={card} onExpand={onExpand} />}
    </g>
  );
}

/** A drawing as one SVG element, which is shown, saved and printed alike. */
export function Sheet({ ref, drawing: { cards, lines }, bounds, pathFor, onExpand }: Props): ReactNode {
  const { x, y, width, height } = bounds;
  return (
    <svg
      ref={ref}
      className="sheet"
      viewBox={`${x} ${y} ${width} ${height}`}
      fontFamily={fontFamily}
      fontSize={noteType.size}
    >
      <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto">
        <path d="M0 0 8 4 0 8z" fill={ink.line} />
      </marker>
      <g className="lines" fill="none" stroke={ink.line} strokeWidth={1.25}>
        {lines.map((line, index) => (
          <path
            key={index}
            d={pathOf(line)}
            {...(line.isCouple && { className: 'couple', stroke: ink.couple, strokeWidth: 1.75 })}
            strokeDasharray={line.isDashed ? '4 3' : undefined}
            markerEnd={line.hasArrow ? 'url(#arrow)' : undefined}
          />
        ))}
      </g>
      {cards.map((card) => (
        <CardShape key={card.key} card={card} pathFor={pathFor} onExpand={onExpand} />
      ))}
      {lines.map(({ label }, index) => label && <LineLabel key={index} label={label} />)}
    </svg>
  );
}
