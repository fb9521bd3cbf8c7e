import { once } from 'node:events';
import type { RouteCall } from '../../server/http/extra-route';
import { badRequest } from '../../server/refusal';
import {
  exportFormats,
  extensionOf,
  fileStartOf,
  type ExportFormat,
  type ExportOptions,
} from '../../transfer/export-options';
import type { ImportKind } from '../../transfer/import-options';
import { quote } from '../../transfer/report';
import { explainTransferFailure } from './explain-transfer-failure';

/** An export holds a snapshot open, so a client may leave it unread for only this long. */
const stalledClientMs = 30_000;

const mediaTypes: Partial<Record<ExportFormat, string>> = {
  csv: 'text/csv',
  json: 'application/json',
  skos: 'text/turtle',
};

export async function serveExport(
  url: string,
  kind: ImportKind,
  { parameters, reply, signal }: RouteCall,
): Promise<void> {
  const { response } = reply;
  reply.log.operationName = `export ${kind}`;
  const options = readExportOptions(parameters);
  const { format } = options;

  async function write(pieces: AsyncIterable<string>): Promise<void> {
    for await (const piece of pieces) {
      signal.throwIfAborted();
      // Until there is a first piece, a failure can still be answered with its status and message.
      if (!response.headersSent) {
        response.writeHead(200, {
          ...reply.headers,
          'content-type': `${mediaTypes[format] ?? 'text/plain'}; charset=utf-8`,
          'content-disposition': `attachment; filename="${kind}.${extensionOf(format)}"`,
        });
        response.write(fileStartOf(format));
      }
      if (response.write(piece)) continue;
      const timer = setTimeout(() => response.destroy(), stalledClientMs);
      await once(response, 'drain', { signal }).finally(() => clearTimeout(timer));
    }
    response.end();
  }

  const { exportData } = await import('../../transfer/export-data.js');
  await exportData(url, kind, options, write).catch((error: unknown) => {
    throw explainTransferFailure(error) ?? error;
  });
}

function readExportOptions(parameters: URLSearchParams): ExportOptions {
  const { format: given = 'csv', root, type, language, ...others } = Object.fromEntries(parameters);
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw badRequest(`An export has no parameter ${quote(unknown)}. It takes format, root, type and language.`);
  }
  const format = exportFormats.find((known) => known === given);
  if (!format) throw badRequest(`The parameter format must be one of ${exportFormats.join(', ')}.`);
  return { format, root, type, language };
}
