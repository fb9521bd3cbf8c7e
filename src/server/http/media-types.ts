import Negotiator from 'negotiator';

export const jsonType = 'application/json; charset=utf-8';
const graphqlResponseType = 'application/graphql-response+json; charset=utf-8';

let lastAccept: string | undefined;
let lastChoice: string | undefined;

/** The media type in which to answer a GraphQL request, if the client accepts any. */
export function chooseResponseType(accept: string | undefined): string | undefined {
  if (!accept) return jsonType;
  // Clients send the same header every time, and parsing it is slow.
  if (accept !== lastAccept) {
    lastChoice = new Negotiator({ headers: { accept } }).mediaType([jsonType, graphqlResponseType]);
    lastAccept = accept;
  }
  return lastChoice;
}

export function prefersHtml(accept: string | undefined): boolean {
  return (
    new Negotiator({ headers: { accept } }).mediaType([jsonType, graphqlResponseType, 'text/html']) === 'text/html'
  );
}
