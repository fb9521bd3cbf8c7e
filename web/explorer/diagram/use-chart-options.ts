import { useLocation } from 'wouter';
import { recordPath } from '../records/record-link';

/** Stands in the URL where a person's id would, for the org chart of everyone. */
export const everyoneId = 'all';

type Changes = Record<string, string | string[] | undefined>;

export interface ChartOptions {
  get: (name: string) => string | undefined;
  getAll: (name: string) => string[];
  /** A whole number from 1 to 99, if the option holds one. */
  getCount: (name: string) => number | undefined;
  set: (changes: Changes) => void;
  /** The same view of someone else. */
  pathFor: (id: string) => string;
}

export function chartPath(id: string, view: string, options = new URLSearchParams()): string {
  return [recordPath('Person', id), view, String(options)].filter(Boolean).join('/');
}

/**
 * What a chart shows is the last part of its path, as in `/people/ID/org/levels=2&total=salary`. The router would
 * put a query string before the `#`, where it would stay on when the user leaves for another page.
 */
export function useChartOptions(id: string, view: string): ChartOptions {
  const [, navigate] = useLocation();
  // The router's own copy is already decoded in part, which would garble a name with a percent sign.
  const text = location.hash.split('/')[4] ?? '';
  // `/people/ID/path/OTHER` is a short form.
  const options = new URLSearchParams(text && !text.includes('=') ? `to=${text}` : text);

  function changed(changes: Changes): URLSearchParams {
    const next = new URLSearchParams(options);
    for (const [name, values] of Object.entries(changes)) {
      next.delete(name);
      for (const value of [values ?? []].flat()) next.append(name, value);
    }
    return next;
  }

  return {
    get: (name) => options.get(name) ?? undefined,
    getAll: (name) => options.getAll(name),
    getCount: (name) => (/^[1-9]\d?$/.test(options.get(name) ?? '') ? Number(options.get(name)) : undefined),
    set: (changes) => navigate(chartPath(id, view, changed(changes)), { replace: true }),
    pathFor: (otherId) => chartPath(otherId, view, changed({ open: undefined })),
  };
}
