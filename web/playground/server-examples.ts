import { authorization, saveToken } from '../shared/token';

const LOCKED = `# This server needs a token. Reload the page to give it, or put it under "Headers":
# { "authorization": "Bearer ..." }
{ __typename }
`;

/** The example tabs of a server with tables of its own. They name its fields, so they need what a query needs. */
export async function serverExamples(): Promise<string[] | undefined> {
  const response = await fetch('examples', { headers: authorization() });
  if (response.status === 401 || response.status === 403) {
    const token = prompt('This server needs a token.')?.trim();
    saveToken(token);
    return token ? serverExamples() : [LOCKED];
  }
  return response.status === 200 ? ((await response.json()) as string[]) : undefined;
}

/** Servers with other tables take turns at one address, and each must open on its own tabs. */
export function storageFor(examples: string[]): Storage {
  const hash = [...examples.join()].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)!) | 0, 0);
  const prefix = `stemma.${hash}:`;
  const keys = (): string[] => Object.keys(localStorage).filter((key) => key.startsWith(prefix));
  return {
    getItem: (key) => localStorage.getItem(prefix + key),
    setItem: (key, value) => localStorage.setItem(prefix + key, value),
    removeItem: (key) => localStorage.removeItem(prefix + key),
    clear: () => keys().forEach((key) => localStorage.removeItem(key)),
    key: (index) => keys()[index]?.slice(prefix.length) ?? null,
    get length() {
      return keys().length;
    },
  };
}
