// The recorder and the tests reduce a response in the same way, so that the two can be compared.

/** The wording of an error is free to change, so only its code is kept. */
exports.answerOf = ({ data, errors }) =>
  errors ? { codes: errors.map((error) => error.extensions?.code ?? error.message) } : { data };

/** Sends a recorded HTTP request to the server whose GraphQL endpoint is `url`. */
exports.answerOfRoute = async (url, { path, ...request }) => {
  const response = await fetch(new URL(path, url), request);
  const [type] = (response.headers.get('content-type') ?? '').split(';');
  const text = await response.text();
  const body = type.endsWith('json') ? JSON.parse(text) : undefined;
  const content = body?.errors ? exports.answerOf(body) : body && { body };
  return { status: response.status, type, ...content };
};
