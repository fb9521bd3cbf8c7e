import type { ExtraRoutes, RouteCall } from '../../server/http/extra-route';
import { sendJson } from '../../server/http/respond';
import { unavailable } from '../../server/refusal';
import { importFormats, importKinds } from '../../transfer/import-options';
import { serveExport } from './export-route';
import type { ImportOffer } from './import-messages';
import { importParameters } from './import-parameters';
import { serveImport } from './import-route';

type Serve = (call: RouteCall) => Promise<void>;

/** `stemma import` and `stemma export` over HTTP, on the database at `url`. */
export function fileRoutes(url: string): ExtraRoutes {
  const [importing, exporting] = [atMost(2, 'imports'), atMost(4, 'exports')];
  const routes: ExtraRoutes = { '/import': { GET: describeImport } };
  for (const kind of importKinds) {
    routes[`/import/${kind}`] = { POST: importing((call) => serveImport(url, kind, call)) };
    routes[`/export/${kind}`] = { GET: exporting((call) => serveExport(url, kind, call)) };
  }
  return routes;
}

function describeImport({ services, reply }: RouteCall): void {
  const maxBytes = services.settings.maxUploadBytes;
  const offer: ImportOffer = { maxBytes, formats: importFormats, parameters: importParameters };
  sendJson(services, reply, 200, offer);
}

/** Each import or export takes a connection outside the pools and holds a whole tree in memory, so few run at once. */
function atMost(count: number, what: string): (serve: Serve) => Serve {
  let running = 0;
  return (serve) => async (call) => {
    if (running >= count) throw unavailable(`${count} ${what} are running already. Try again shortly.`);
    running++;
    try {
      await serve(call);
    } finally {
      running--;
    }
  };
}
