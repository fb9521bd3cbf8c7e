import type { ImportAnswer, Progress } from '../../../src/cli/file-routes/import-messages';
import type { ImportKind } from '../../../src/transfer/import-options';
import { routeHeaders } from '../app/call-route';

export interface UploadProgress extends Progress {
  /** From 0 to 1, where it is known. */
  share?: number;
}

export interface UploadRequest {
  file: File;
  kind: ImportKind;
  /** The flags of `stemma import`, without their dashes. */
  parameters: Record<string, string>;
  signal: AbortSignal;
  onProgress: (progress: UploadProgress) => void;
}

const busyTries = 5;

/** Sends a file to the import, and waits a little if the server is busy with others. */
export async function upload(request: UploadRequest): Promise<ImportAnswer> {
  for (let tries = 1; ; tries++) {
    const { status, answer } = await send(request);
    if (status !== 503 || tries === busyTries) return answer;
    request.onProgress({ step: 'Waiting for the server' });
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}

/** It uses XMLHttpRequest, because fetch does not report how much of a body has been sent. */
function send({
  file,
  kind,
  parameters,
  signal,
  onProgress,
}: UploadRequest): Promise<{ status: number; answer: ImportAnswer }> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const http = new XMLHttpRequest();
    http.open('POST', `import/${kind}?${new URLSearchParams({ ...parameters, 'file-name': file.name })}`);
    const headers = { ...routeHeaders(), accept: 'application/x-ndjson', 'content-type': 'application/octet-stream' };
    for (const [name, value] of Object.entries(headers)) http.setRequestHeader(name, value);

    http.upload.onprogress = ({ loaded, total }) => onProgress({ step: 'Uploading', share: loaded / total });
    http.onprogress = () => {
      const { progress } = parseLine(http.responseText.split('\n').at(-2)) ?? {};
      if (progress) onProgress(progress);
    };
    http.onload = () => {
      const answer = parseLine(http.responseText.trimEnd().split('\n').at(-1));
      if (answer?.report || answer?.errors) resolve({ status: http.status, answer });
      else reject(new Error(`The server gave no answer, with status ${http.status}.`));
    };
    http.onerror = () => reject(new Error('The connection broke, or the file has changed since it was chosen.'));
    http.onabort = () => reject(signal.reason);
    signal.addEventListener('abort', () => http.abort());
    http.send(file);
  });
}

/** A proxy's error page is no JSON. */
function parseLine(line: string | undefined): (ImportAnswer & { progress?: Progress }) | undefined {
  try {
    return JSON.parse(line ?? '') as ImportAnswer;
  } catch {
    return undefined;
  }
}
