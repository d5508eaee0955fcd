/** The view for an iframe. It is a guest in another's page, so it stores nothing and moves nothing unasked. */
export const isEmbedded = new URLSearchParams(globalThis.location?.search).has('embed');
