import { UsageError } from './terminal.ts';

/** Each loads only when it is called, which keeps the start short. */
export const COMMANDS = {
  check: async () => (await import('./check.ts')).check,
  format: async () => (await import('./format.ts')).format,
  fix: async () => (await import('./fix.ts')).fix,
  unwrap: async () => (await import('./unwrap.ts')).unwrap,
  convert: async () => (await import('./convert.ts')).convert,
  query: async () => (await import('./query.ts')).query,
  diff: async () => (await import('./diff.ts')).diff,
  sample: async () => (await import('./sample.ts')).sample,
  verify: async () => (await import('./verify.ts')).verify,
  run: async () => (await import('./run.ts')).run,
  link: async () => (await import('./link.ts')).link,
};

export type CommandName = keyof typeof COMMANDS;

export function commandNamed(name: string): CommandName {
  if (Object.hasOwn(COMMANDS, name)) return name as CommandName;
  throw new UsageError(
    `There is no command "${name}". The commands are ${Object.keys(COMMANDS).join(', ')}. See xylem --help.`,
  );
}
