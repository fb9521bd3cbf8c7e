// Runs one import in a thread of its own, so that parsing a file holds up no request, and can be stopped at any point.
import { parentPort, workerData } from 'node:worker_threads';
import type { StemmaError } from '../../core/errors/stemma-error';
import { importFile } from '../../transfer/import-file';
import type { ImportKind, ImportOptions } from '../../transfer/import-options';
import type { Upload } from '../../transfer/input/input-file';
import { Report } from '../../transfer/report';
import { explainTransferFailure } from './explain-transfer-failure';
import type { ImportSummary, Progress } from './import-messages';

export interface ImportJob {
  url: string;
  kind: ImportKind;
  upload: Upload;
  options: ImportOptions;
}

export interface ImportOutcome {
  report: ImportSummary;
  failure?: Pick<StemmaError, 'code' | 'message'>;
}

export type WorkerMessage = { progress: Progress } | ImportOutcome;

async function run({ url, kind, upload, options }: ImportJob, post: (message: WorkerMessage) => void): Promise<void> {
  const report = new Report(options.strict, (step, count) => post({ progress: { step, count } }));
  let failure: ImportOutcome['failure'];
  try {
    await importFile((work) => work(url), kind, upload, options, report);
  } catch (error) {
    const explained = explainTransferFailure(error);
    if (!explained) throw error;
    failure = { code: explained.code, message: explained.message };
  }
  const { reading, table, preview, tallies, doubts, warningCount } = report;
  const warnings = report.warnings.sort((a, b) => a.line - b.line);
  const commit = report.committed ? report.commit : undefined;
  post({ report: { reading, table, preview, tallies, warnings, doubts, warningCount, commit }, failure });
}

// A rejection ends the thread, and reaches the server as the worker's error.
void run(workerData as ImportJob, (message) => parentPort!.postMessage(message));
