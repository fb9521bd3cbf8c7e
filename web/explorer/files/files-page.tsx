import { useEffect, useState, type ReactNode } from 'react';
import type { ImportOffer } from '../../../src/cli/file-routes/import-messages';
import { useCanWrite } from '../app/access';
import { callRoute } from '../app/call-route';
import { Card } from '../ui/card';
import { ErrorMessage } from '../ui/error-message';
import { Icon } from '../ui/icon';
import { ExportForm } from './export-form';
import { ImportForm } from './import-form';
import type { ChosenFile } from './use-dropped-file';
import { formatBytes } from './wording';

interface Props {
  chosen: ChosenFile | undefined;
  onChoose: (file: File | undefined) => void;
}

export function FilesPage(props: Props): ReactNode {
  const canWrite = useCanWrite();
  return (
    <main className="detail alone">
      <title>Import and export · Stemma</title>
      <h1>Import and export</h1>
      <Card title="Import">
        {canWrite ? <Import {...props} /> : <p className="muted">Importing needs a token that may write.</p>}
      </Card>
      <Card title="Export">
        <ExportForm />
      </Card>
    </main>
  );
}

function Import({ chosen, onChoose }: Props): ReactNode {
  const [offer, setOffer] = useState<ImportOffer>();
  const [error, setError] = useState<unknown>();
  useEffect(() => {
    callRoute('import')
      .then(async (response) => setOffer((await response.json()) as ImportOffer))
      .catch(setError);
  }, []);
  if (!offer) return <ErrorMessage error={error} />;

  if (chosen && chosen.file.size <= offer.maxBytes) {
    return <ImportForm key={chosen.number} chosen={chosen} offer={offer} onClose={() => onChoose(undefined)} />;
  }
  return (
    <div className="form">
      <label className="drop-zone">
        <Icon name="upload" />
        Drop a file anywhere, or choose one
        <span className="note">
          CSV, Excel, JSON, YAML, a list of paths, Markdown, SKOS, OBO or GEDCOM, up to {formatBytes(offer.maxBytes)}.
          You see how it is read before anything is written.
        </span>
        <input type="file" onChange={(event) => onChoose(event.target.files?.[0])} />
      </label>
      {chosen && (
        <ErrorMessage
          error={`${chosen.file.name} has ${formatBytes(chosen.file.size)}, and this server takes ${formatBytes(offer.maxBytes)}. Split it, or use the command stemma import.`}
        />
      )}
    </div>
  );
}
