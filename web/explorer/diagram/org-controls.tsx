import { useState, type ReactNode } from 'react';
import { Menu } from './menu';
import type { CardContent } from './org-teams';
import type { ChartOptions } from './use-chart-options';

interface CardsMenuProps {
  content: CardContent;
  names: string[];
  /** The attributes that hold a number for someone. */
  numberNames: string[];
  options: ChartOptions;
}

export function CardsMenu({
  content: { fields, hasHeadCount, total },
  names,
  numberNames,
  options,
}: CardsMenuProps): ReactNode {
  function toggle(name: string): void {
    const next = fields.includes(name) ? fields.filter((field) => field !== name) : [...fields, name];
    // An empty value tells "nothing" from "not chosen yet".
    options.set({ show: next.length > 0 ? next : '' });
  }
  return (
    <Menu label="Cards">
      <fieldset>
        <legend>On every card</legend>
        {[...new Set([...names, ...fields])].map((name) => (
          <label key={name}>
            <input type="checkbox" checked={fields.includes(name)} onChange={() => toggle(name)} />
            {name}
          </label>
        ))}
        {names.length === 0 && <p className="muted">These people have no attributes.</p>}
      </fieldset>
      <fieldset>
        <legend>For a manager and all below</legend>
        <label>
          <input
            type="checkbox"
            checked={hasHeadCount}
            onChange={() => options.set({ count: hasHeadCount ? 'no' : undefined })}
          />
          Head count
        </label>
        <label>
          Total of
          <select value={total ?? ''} onChange={(event) => options.set({ total: event.target.value || undefined })}>
            <option value="">Nothing</option>
            {[...new Set([...numberNames, ...(total ? [total] : [])])].map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </label>
      </fieldset>
    </Menu>
  );
}

/** A moment as the date and time fields hold it, which is in the user's own time zone. */
function localParts(moment: Date | undefined): { day: string; time: string } {
  if (!moment) return { day: '', time: '' };
  const text = new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000).toISOString();
  return { day: text.slice(0, 10), time: text.slice(11, 16) };
}

/** A day alone means its end. The URL gets an instant, so that a link shows the same in every time zone. */
export function AsOfFields({ moment, options }: { moment: Date | undefined; options: ChartOptions }): ReactNode {
  // While a field is half typed, it holds something that the URL cannot.
  const [typed, setTyped] = useState<{ day: string; time: string }>();
  const { day, time } = typed ?? localParts(moment);

  function change(parts: { day: string; time: string }): void {
    setTyped(parts);
    if (!parts.day) return options.set({ asOf: undefined });
    const chosen = new Date(`${parts.day}T${parts.time || '23:59'}:59.999`);
    if (chosen.getFullYear() >= 1900) options.set({ asOf: chosen.toISOString() });
  }

  return (
    <div className="as-of" onBlur={() => setTyped(undefined)}>
      <label>
        As of
        <input
          type="date"
          max="9998-12-31"
          value={day}
          onChange={(event) => change({ day: event.target.value, time })}
        />
      </label>
      {moment && (
        <>
          <input
            type="time"
            aria-label="Time of day"
            value={time}
            onChange={(event) => change({ day, time: event.target.value })}
          />
          <button className="button" onClick={() => change({ day: '', time: '' })}>
            Back to now
          </button>
        </>
      )}
    </div>
  );
}
