import { createContext, useContext } from 'react';
import { authorization } from '../../shared/token';

export interface Access {
  read: boolean;
  write: boolean;
}

/** What the given token, or else the saved one, may do. */
export async function fetchAccess(token?: string): Promise<Access> {
  // A header cannot carry other characters, so no token has them.
  if (token && !/^[\x20-\x7e]+$/.test(token)) return { read: false, write: false };
  const response = await fetch('access', { headers: authorization(token), cache: 'no-store' });
  if (response.status === 401) return { read: false, write: false };
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  return (await response.json()) as Access;
}

export const AccessContext = createContext({ canWrite: false, askForToken: (): void => {}, signOut: (): void => {} });

export function useCanWrite(): boolean {
  return useContext(AccessContext).canWrite;
}
