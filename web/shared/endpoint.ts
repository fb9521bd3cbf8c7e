// Relative to the page, so that both pages also work behind a proxy that adds a path prefix.
export const httpUrl = new URL('graphql', location.href).href;
export const webSocketUrl = httpUrl.replace(/^http/, 'ws');
