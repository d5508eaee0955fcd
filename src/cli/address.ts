/** Drafts belong to an origin, so the port stays the same from one day to the next if it can. */
export const USUAL_PORT = 4917;

export const USUAL_ADDRESS = `http://127.0.0.1:${USUAL_PORT}/`;
