import { useEffect, useRef, useState } from 'react';
import type { ImportAnswer } from '../../../src/cli/file-routes/import-messages';
import type { ImportKind } from '../../../src/transfer/import-options';
import { useEditLog } from '../edits/use-edit';
import { messageOf } from '../ui/error-message';
import { upload, type UploadProgress } from './upload';
import { inFormWords } from './wording';

export interface Import {
  stage: 'previewing' | 'previewed' | 'importing' | 'imported';
  /** While the server works, the answer before. */
  answer: ImportAnswer | undefined;
  progress: UploadProgress | undefined;
  start: () => void;
  stop: () => void;
}

const stopped = 'The import was stopped. It is kept whole or not at all, and “Changes” shows which.';

/** Previews a file, as a dry run, each time the way to read it changes, and imports it when asked. */
export function useImport(file: File, kind: ImportKind, parameters: Record<string, string>): Import {
  const log = useEditLog();
  const [stage, setStage] = useState<Import['stage']>('previewing');
  const [answer, setAnswer] = useState<ImportAnswer>();
  const [progress, setProgress] = useState<UploadProgress>();
  const running = useRef<AbortController>(undefined);

  function send(sent: Record<string, string>, signal: AbortSignal): Promise<ImportAnswer> {
    setProgress({ step: 'Uploading', share: 0 });
    return upload({ file, kind, parameters: sent, signal, onProgress: setProgress }).catch((error: unknown) => ({
      errors: [{ message: signal.aborted ? stopped : messageOf(error) }],
    }));
  }

  useEffect(() => {
    const controller = new AbortController();
    setStage('previewing');
    void send({ ...parameters, 'dry-run': 'true' }, controller.signal).then((preview) => {
      if (controller.signal.aborted) return;
      setAnswer(preview);
      setStage('previewed');
    });
    return () => controller.abort();
  }, [file, kind, parameters]);

  /** It goes on if the user leaves the page, so its end is told by a message. */
  async function start(): Promise<void> {
    running.current = new AbortController();
    setStage('importing');
    const { report, errors } = await send(parameters, running.current.signal);
    setStage(errors ? 'previewed' : 'imported');
    if (errors)
      return log.show({ text: `Importing ${file.name} did not finish`, error: inFormWords(errors[0].message) });
    setAnswer({ report });
    const commits = report?.commit ? [report.commit] : [];
    const text = commits.length > 0 ? `Imported ${file.name}` : `${file.name} changed nothing`;
    log.record({ text, reverse: log.reversalOf(commits) });
  }

  return { stage, answer, progress, start: () => void start(), stop: () => running.current?.abort() };
}
