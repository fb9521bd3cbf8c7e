import type { ReactNode } from 'react';
import type { ImportOffer, ImportParameter } from '../../../src/cli/file-routes/import-messages';
import type { ImportKind } from '../../../src/transfer/import-options';
import { labelOf } from './wording';

interface Props {
  offer: ImportOffer;
  kind: ImportKind;
  /** Missing if the file is no table. */
  headers: string[] | undefined;
  /** The error and the doubts. An option that they name is not hidden among the rare ones. */
  advice: string;
  values: Record<string, string>;
  isDisabled: boolean;
  onChange: (values: Record<string, string>) => void;
}

const common =
  /^(type|create-categories|key-prefix|(key|name|first-name|last-name|parent|path|manager|category|from|to|type)-column)$/;

/** One field for each flag of `stemma import` that suits the kind. An empty field leaves the matter to detection. */
export function ImportFields({ offer, kind, headers, advice, values, isDisabled, onChange }: Props): ReactNode {
  const parameters = offer.parameters.filter(
    ({ name, kinds, value }) =>
      kinds.includes(kind) && name !== 'dry-run' && (value !== 'column' || headers || values[name]),
  );
  const isCommon = ({ name }: ImportParameter): boolean =>
    common.test(name) || name in values || advice.includes(`--${name}`);

  function set(name: string, value: string): void {
    if (value === (values[name] ?? '')) return;
    onChange(Object.fromEntries(Object.entries({ ...values, [name]: value }).filter(([, text]) => text !== '')));
  }

  function field({ name, help, value: form }: ImportParameter): ReactNode {
    const value = values[name] ?? '';
    if (form === undefined) {
      return (
        <label key={name} className="check" title={help}>
          <input
            type="checkbox"
            checked={value !== ''}
            onChange={({ target }) => set(name, target.checked ? 'true' : '')}
          />
          {labelOf(name)}
        </label>
      );
    }
    const choices =
      form === 'column'
        ? columnChoices(headers ?? [])
        : name === 'format' && offer.formats.map((format) => [format, format]);
    return (
      <label key={name} title={help}>
        {labelOf(name)}
        {choices ? (
          <select value={value} onChange={({ target }) => set(name, target.value)}>
            <option value="">As detected</option>
            {choices.map(([choice, label]) => (
              <option key={choice} value={choice}>
                {label}
              </option>
            ))}
          </select>
        ) : (
          <input
            key={kind}
            defaultValue={value}
            placeholder={help}
            onBlur={({ target }) => set(name, target.value)}
            onKeyDown={({ key, currentTarget }) => key === 'Enter' && set(name, currentTarget.value)}
          />
        )}
      </label>
    );
  }

  return (
    <fieldset disabled={isDisabled}>
      <legend>Correct the reading</legend>
      <div className="fields">{parameters.filter(isCommon).map(field)}</div>
      <details>
        <summary>More options</summary>
        <div className="fields">{parameters.filter((parameter) => !isCommon(parameter)).map(field)}</div>
      </details>
    </fieldset>
  );
}

/** A column is named by its header, or by its number where the header would not say which one is meant. */
function columnChoices(headers: string[]): string[][] {
  const columns = headers.map((header, index) => {
    const isClear = header !== '' && header !== 'none' && headers.indexOf(header) === headers.lastIndexOf(header);
    return isClear ? [header, header] : [String(index + 1), `Column ${index + 1} ${header}`];
  });
  return [...columns, ['none', 'No column']];
}
