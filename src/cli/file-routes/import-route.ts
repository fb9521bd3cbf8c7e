import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { StemmaError } from '../../core/errors/stemma-error';
import type { RouteCall } from '../../server/http/extra-route';
import { readBytes } from '../../server/http/read-body';
import { sendJson } from '../../server/http/respond';
import { presentErrors } from '../../server/operations/present-result';
import { badRequest, statusOf } from '../../server/refusal';
import type { ImportKind } from '../../transfer/import-options';
import type { ImportAnswer, Progress } from './import-messages';
import { readImportOptions } from './import-parameters';
import type { ImportJob, ImportOutcome, WorkerMessage } from './import-worker';

const linesType = 'application/x-ndjson';

// A thread runs compiled code, also when this file runs from its source.
const workerFile = join(
  __dirname,
  __filename.endsWith('.ts') ? '../../../dist/src/cli/file-routes' : '',
  'import-worker.js',
);

/** Imports the request's body. A client that accepts lines of JSON gets one for each step, and the answer as the last. */
export async function serveImport(url: string, kind: ImportKind, call: RouteCall): Promise<void> {
  const { services, request, parameters, reply, actor, signal } = call;
  const { response, log } = reply;
  log.operationName = `import ${kind}`;
  if (request.headers['idempotency-key'] !== undefined) throw badRequest('An import takes no Idempotency-Key.');
  if (/^multipart\//i.test(request.headers['content-type'] ?? '')) {
    throw badRequest('Send the file itself as the body, and not a form.', 415);
  }
  const options = { ...readImportOptions(kind, parameters), actor };
  const bytes = await readBytes(request, services.settings.maxUploadBytes, '--max-upload-bytes');
  const upload = { name: parameters.get('file-name') ?? '', bytes };

  const sendsLines = request.headers.accept?.includes(linesType);
  const writeLine = (value: object): unknown => response.write(`${JSON.stringify(value)}\n`);
  // The last header asks a proxy to pass each line on at once.
  if (sendsLines) response.writeHead(200, { ...reply.headers, 'content-type': linesType, 'x-accel-buffering': 'no' });

  const answer: ImportAnswer = {};
  try {
    const job = { url, kind, upload, options };
    const { report, failure } = await runInWorker(job, signal, (progress) => sendsLines && writeLine({ progress }));
    answer.report = report;
    if (failure) throw new StemmaError(failure.code, failure.message);
  } catch (error) {
    if (signal.aborted) return;
    answer.errors = presentErrors(services, log, [error]);
  }
  if (!sendsLines) return sendJson(services, reply, answer.errors ? statusOf(undefined, log.errorCode) : 200, answer);
  writeLine(answer);
  response.end();
}

/** Ending the thread closes its connection, which rolls back whatever it had not committed. */
async function runInWorker(
  job: ImportJob,
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<ImportOutcome> {
  signal.throwIfAborted();
  const worker = new Worker(workerFile, { workerData: job });
  try {
    return await new Promise((resolve, reject) => {
      worker.on('message', (message: WorkerMessage) =>
        'progress' in message ? onProgress(message.progress) : resolve(message),
      );
      worker.on('error', reject);
      worker.on('exit', () => reject(new Error('The import ended without an outcome.')));
      signal.addEventListener('abort', () => reject(signal.reason));
    });
  } finally {
    await worker.terminate();
  }
}
