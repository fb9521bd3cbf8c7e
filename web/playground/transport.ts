import { createTransport, type Transport, type TransportRequest } from '@graphiql/toolkit';
import { createClient } from 'graphql-ws';
import { httpUrl, webSocketUrl } from '../shared/endpoint';
import { authorization } from '../shared/token';

function send(request: TransportRequest): ReturnType<Transport['send']> {
  // A WebSocket has no headers, so each subscription gets a client that sends the tab's token as a parameter.
  const headers = { ...authorization(), ...Object.fromEntries(new Headers(request.headers)) };
  return createTransport({
    url: httpUrl,
    supportedMethods: ['POST'],
    enableIncrementalDelivery: false,
    subscriptionClient: createClient({ url: webSocketUrl, connectionParams: { authorization: headers.authorization } }),
  }).send({ ...request, headers });
}

export const transport: Transport = { url: httpUrl, method: 'POST', supportedMethods: ['POST'], send };
