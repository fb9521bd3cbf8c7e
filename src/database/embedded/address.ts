import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { ROLE } from './create-cluster';
import { type DataFolder, readIfPresent } from './data-folder';
import { freePort } from './free-port';

/** A host as libpq has it: an address, or the folder of a Unix socket. */
export interface Address {
  host: string;
  port: number;
}

const LOOPBACK = '127.0.0.1';
const SOCKET_PORT = 5432;
export const SOCKET_FILE = `.s.PGSQL.${SOCKET_PORT}`;
/** macOS's limit; Linux allows four bytes more. */
const MAX_SOCKET_PATH_BYTES = 103;

/** A socket inside the cluster's private folder, or a loopback port where the path is too long for a socket. */
export async function chooseAddress(folder: DataFolder): Promise<Address> {
  const fits = Buffer.byteLength(join(folder.cluster, SOCKET_FILE)) <= MAX_SOCKET_PATH_BYTES;
  if (fits && process.platform !== 'win32') return { host: folder.cluster, port: SOCKET_PORT };
  // The last port, since the pools of other users may still point at it after a crash.
  const lastOptions = readIfPresent(join(folder.cluster, 'postmaster.opts')) ?? '';
  const lastPort = lastOptions.includes(LOOPBACK) ? /"port=(\d+)"/.exec(lastOptions)?.[1] : undefined;
  return { host: LOOPBACK, port: await freePort(Number(lastPort ?? 0)) };
}

/** Where the server listens, once it is ready. The lines of the pid file are listed in PostgreSQL's pidfile.h. */
export function readyAddress(folder: DataFolder, postmaster: number): Address | undefined {
  const lines = readIfPresent(join(folder.cluster, 'postmaster.pid'))?.split('\n') ?? [];
  const [pid, , , port, , host, , status] = lines.map((line) => line.trim());
  if (Number(pid) !== postmaster || status !== 'ready') return undefined;
  return { host: host || folder.cluster, port: Number(port) };
}

/** Finds a server whose process we cannot see: one in another container that shares the folder. */
export async function answeringSocket(folder: DataFolder): Promise<Address | undefined> {
  const socket = connect(join(folder.cluster, SOCKET_FILE));
  try {
    await once(socket, 'connect');
    return { host: folder.cluster, port: SOCKET_PORT };
  } catch {
    return undefined;
  } finally {
    socket.destroy();
  }
}

export function listenSettings({ host, port }: Address): string[] {
  const overTcp = host === LOOPBACK;
  return [`port=${port}`, `listen_addresses=${overTcp ? host : ''}`, `unix_socket_directories=${overTcp ? '' : '.'}`];
}

export function connectionUrl(folder: DataFolder, { host, port }: Address): string {
  const password = readFileSync(folder.passwordFile, 'utf8').trim();
  // Whatever PGSSLMODE says for the user's other databases.
  return `postgresql://${ROLE}:${password}@${encodeURIComponent(host)}:${port}/postgres?sslmode=disable`;
}
