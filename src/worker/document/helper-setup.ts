/** What a helper worker is told of the workspace. It cannot wait for a file, so it gets those that it is known to need. */
import type { FileOrigin, ParseSettings } from '../../protocol/setup.ts';
import { type TextOrBytes, type Found, type NotFound, Resolver, UnreadableFile } from '../../workspace/resolver.ts';

export interface HelperSetup {
  readonly path: string;
  readonly origin: FileOrigin | undefined;
  readonly settings: ParseSettings;
  readonly paths: readonly string[];
  readonly opened: ReadonlyMap<string, Found | NotFound>;
}

/** A file that was not sent reads as empty. Whoever sent the work sees it among `pathsRead`, and sends it again. */
export function resolverIn({ settings, paths, opened }: HelperSetup): Resolver {
  const all = new Set(paths);
  const read = (path: string): TextOrBytes | undefined => {
    const file = opened.get(path);
    if (file && file.path === undefined) throw new UnreadableFile(file.reason);
    return file?.content ?? (all.has(path) ? '' : undefined);
  };
  return new Resolver({ read, standIns: () => paths }, settings.standIns);
}
