import { useState, type ReactNode } from 'react';
import type { ImportKind } from '../../../src/transfer/import-options';
import { callRoute } from '../app/call-route';
import { ErrorMessage } from '../ui/error-message';
import { Icon } from '../ui/icon';
import { kindLabels } from './wording';

const formats: [value: string, label: string, onlyFor?: ImportKind][] = [
  ['csv', 'CSV'],
  ['json', 'JSON'],
  ['paths', 'List of paths', 'categories'],
  ['skos', 'SKOS', 'categories'],
  ['gedcom', 'GEDCOM', 'people'],
  ['mermaid', 'Mermaid diagram'],
  ['dot', 'Graphviz diagram'],
];

/** A plain link could not carry the token, so the file is fetched first and then saved. */
async function download(kind: ImportKind, form: FormData): Promise<void> {
  const given = [...form].filter(([, value]) => value !== '') as string[][];
  const response = await callRoute(`export/${kind}?${new URLSearchParams(given)}`);
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await response.blob());
  link.download = /filename="(.+)"/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? kind;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function ExportForm(): ReactNode {
  const [kind, setKind] = useState<ImportKind>('categories');
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<unknown>();

  function submit(form: FormData): void {
    if (isBusy) return;
    setBusy(true);
    setError(undefined);
    download(kind, form)
      .catch(setError)
      .finally(() => setBusy(false));
  }

  return (
    <form
      className="form"
      onSubmit={(event) => {
        event.preventDefault();
        submit(new FormData(event.currentTarget));
      }}
    >
      <div className="fields">
        <label>
          Records
          <select value={kind} onChange={(event) => setKind(event.target.value as ImportKind)}>
            {Object.entries(kindLabels).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </label>
        <label>
          Save as
          <select name="format">
            {formats
              .filter(([, , onlyFor = kind]) => onlyFor === kind)
              .map(([value, label]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
          </select>
        </label>
        <label key={kind}>
          {kind === 'connections' ? 'Only of the type' : `Only under the ${kind === 'people' ? 'person' : 'category'}`}
          <input
            name={kind === 'connections' ? 'type' : 'root'}
            placeholder={kind === 'connections' ? 'Optional' : 'A key, optional'}
            autoComplete="off"
          />
        </label>
        <button className="button" aria-busy={isBusy}>
          <Icon name="download" />
          Download
        </button>
      </div>
      <ErrorMessage error={error} />
    </form>
  );
}
