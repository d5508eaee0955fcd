import { createRequire } from 'node:module';

/** The package imports itself by name, which works from the source and from the bundle. */
export const packageVersion = (): string =>
  (createRequire(import.meta.url)('xylem-xml/package.json') as { version: string }).version;
