import { authorization } from '../../shared/token';

export function routeHeaders(): Record<string, string> {
  return { ...authorization(), 'apollo-require-preflight': 'true' };
}

/** Gets one of the server's routes other than GraphQL's, and throws the server's reason if it refuses. */
export async function callRoute(path: string): Promise<Response> {
  const response = await fetch(path, { headers: routeHeaders(), cache: 'no-store' });
  if (response.ok) return response;
  const body = (await response.json().catch(() => ({}))) as { errors?: { message: string }[] };
  throw new Error(body.errors?.[0].message ?? `The server answered with status ${response.status}.`);
}
