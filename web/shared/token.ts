// Session storage: the explorer and the playground share the token in one tab, and it goes when the tab closes.
const storageKey = 'stemma.token';

export function saveToken(token: string | undefined): void {
  if (token) sessionStorage.setItem(storageKey, token);
  else sessionStorage.removeItem(storageKey);
}

export function hasToken(): boolean {
  return sessionStorage.getItem(storageKey) !== null;
}

/** Serves as HTTP headers and as WebSocket connection parameters. */
export function authorization(token: string | null = sessionStorage.getItem(storageKey)): Record<string, string> {
  return token ? { authorization: `Bearer ${token}` } : {};
}
