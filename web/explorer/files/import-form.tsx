import { useEffect, useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { ImportOffer } from '../../../src/cli/file-routes/import-messages';
import type { ImportKind } from '../../../src/transfer/import-options';
import { ErrorMessage } from '../ui/error-message';
import { plural } from '../ui/format';
import { ImportFields } from './import-fields';
import { Outcome, Reading } from './import-report';
import type { ChosenFile } from './use-dropped-file';
import { useImport } from './use-import';
import { formatBytes, inFormWords, kindLabels } from './wording';

interface Props {
  chosen: ChosenFile;
  offer: ImportOffer;
  onClose: () => void;
}

export function ImportForm({ chosen: { file, kind: guess }, offer, onClose }: Props): ReactNode {
  const [{ kind, parameters, isGuess }, setReading] = useState({
    kind: guess,
    parameters: {} as Record<string, string>,
    isGuess: true,
  });
  const { stage, answer, progress, start, stop } = useImport(file, kind, parameters);
  const { report, errors } = answer ?? {};
  const problem = errors?.[0].message;
  const chooseKind = (chosen: string): void =>
    setReading({ kind: chosen as ImportKind, parameters: {}, isGuess: false });

  // A format that can hold only one kind, such as GEDCOM, says so in its refusal.
  const onlyKind = isGuess ? /Use stemma import (categories|people)\.$/.exec(problem ?? '')?.[1] : undefined;
  useEffect(() => void (onlyKind && chooseKind(onlyKind)), [onlyKind]);

  const isBusy = stage === 'previewing' || stage === 'importing';
  const isReady = stage === 'previewed' && !problem;
  return (
    <div className="form import-form">
      <div className="import-file">
        <p>
          <strong>{file.name}</strong> <span className="note">{formatBytes(file.size)}</span>
        </p>
        {stage !== 'imported' && (
          <label>
            The file holds
            <select value={kind} disabled={stage === 'importing'} onChange={(event) => chooseKind(event.target.value)}>
              {Object.entries(kindLabels).map(([value, label]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </select>
          </label>
        )}
      </div>
      {report && stage !== 'imported' && <Reading report={report} />}
      {answer && stage !== 'imported' && (
        <ImportFields
          offer={offer}
          kind={kind}
          headers={report?.table?.headers}
          advice={[problem, ...(report?.doubts ?? [])].join(' ')}
          values={parameters}
          isDisabled={stage === 'importing'}
          onChange={(values) => setReading({ kind, parameters: values, isGuess: false })}
        />
      )}
      {problem && stage === 'previewed' && !onlyKind && <ErrorMessage error={inFormWords(problem)} />}
      {report && !problem && <Outcome report={report} isDone={stage === 'imported'} />}
      <div className="actions import-actions">
        <p role="status" className="import-progress">
          {isBusy && progress && (
            <>
              <progress aria-label={stage === 'importing' ? 'Importing' : 'Reading the file'} value={progress.share} />
              {progress.step}
              {progress.count !== undefined && `: ${plural(progress.count, 'row')}`}
            </>
          )}
          {isReady && 'This is a preview. Nothing has been written.'}
        </p>
        <button className="button" onClick={stage === 'importing' ? stop : onClose}>
          {stage === 'importing' ? 'Stop' : stage === 'imported' ? 'Import another file' : 'Cancel'}
        </button>
        {stage === 'imported' ? (
          <Link className="button primary" href={kind === 'connections' ? '/people' : `/${kind}`}>
            Show the {kind === 'connections' ? 'people' : kind}
          </Link>
        ) : (
          // A disabled button would drop the focus.
          <button className="button primary" aria-disabled={!isReady} onClick={() => isReady && start()}>
            Import
          </button>
        )}
      </div>
    </div>
  );
}
