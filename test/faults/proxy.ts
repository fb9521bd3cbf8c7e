import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { QUIET_MS } from '../../src/database/connection-checks';
import { waitFor } from '../support/wait-for';

/** A TCP proxy on loopback in front of the PostgreSQL at `url`. It stands for a provider's address and network. */
export async function startProxy(url: string) {
  let target = new URL(url);
  let trigger: string | undefined;
  let chunks = 0;
  const links = new Set<{ client: Socket; server: Socket; silent: boolean }>();

  const listener = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    const server = connect({ port: Number(target.port || 5432), host: target.hostname, noDelay: true });
    const link = { client, server, silent: false };
    links.add(link);
    for (const socket of [client, server]) socket.on('data', () => chunks++);
    client.on('data', (data) => {
      if (trigger && !link.silent && data.includes(trigger)) [link.silent, trigger] = [true, undefined];
      if (!link.silent) server.write(data);
    });
    server.on('data', (data) => link.silent || client.write(data));
    client.on('error', () => server.destroy()).on('end', () => server.end());
    server.on('error', () => {}).on('close', () => link.silent || (client.end(), links.delete(link)));
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');

  return {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${(listener.address() as AddressInfo).port}` }).href,
    /** New connections go to another server. Open ones stay where they are. */
    leadTo: (other: string) => void (target = new URL(other)),
    /** The next connection that sends `text` passes nothing on from then, in either direction. */
    silenceAt: (text: string) => void (trigger = text),
    hasSilenced: () => trigger === undefined,
    silenceOpenConnections: () => links.forEach((link) => (link.silent = true)),
    /** Waits until every connection counts as quiet. A server goes on using some of them after its last response. */
    untilQuiet: () =>
      waitFor(async () => {
        const before = chunks;
        // The first wait lets the server read what was last passed on to it.
        await sleep(100);
        await sleep(QUIET_MS + 50);
        return chunks === before;
      }),
    close() {
      for (const { client, server } of links) [client, server].forEach((socket) => socket.destroy());
      listener.close();
    },
  };
}
