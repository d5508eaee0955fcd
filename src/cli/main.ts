#!/usr/bin/env node
import { RecipeError } from '../xml/recipes/check.ts';
import { UnencodableError } from '../xml/text/encode.ts';
import { WriteError } from '../xml/write/options.ts';
import { commandNamed, COMMANDS } from './commands.ts';
import { TooLargeError } from './files.ts';
import { clearProgress } from './progress.ts';
import { harmless, print, tell, UsageError, watchOutputs } from './terminal.ts';
import { packageVersion } from './version.ts';

async function main(args: string[]): Promise<number> {
  const [name = '--', ...rest] = args;
  const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (name === 'help' || options.includes('--help') || options.includes('-h')) {
    const { helpFor } = await import('./help.ts');
    const topic = name === 'help' ? rest.at(0) : name;
    await print(helpFor(topic === undefined || topic.startsWith('-') ? undefined : commandNamed(topic)));
  } else if (name === '--version') await print(`${packageVersion()}\n`);
  else if (name.startsWith('--')) return (await import('./serve.ts')).serve(args);
  else return (await COMMANDS[commandNamed(name)]())(rest);
  return 0;
}

function statusOf(error: unknown): number | undefined {
  if (
    error instanceof UsageError ||
    error instanceof RecipeError ||
    (error as NodeJS.ErrnoException).code?.startsWith('ERR_PARSE_ARGS')
  )
    return 2;
  return error instanceof WriteError || error instanceof TooLargeError || error instanceof UnencodableError
    ? 1
    : undefined;
}

watchOutputs();

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  process.exitCode = statusOf(error);
  if (!process.exitCode) throw error;
  const { code, message } = error as NodeJS.ErrnoException;
  // Node's own message goes on about arguments that start with a dash, which is seldom the cause.
  const cause =
    code === 'ERR_PARSE_ARGS_UNKNOWN_OPTION' ? message.replace(/\. To specify a positional.*/s, '.') : message;
  const command = Object.hasOwn(COMMANDS, process.argv[2]) ? `${process.argv[2]} ` : '';
  tell(`xylem: ${harmless(cause)}${code?.startsWith('ERR_PARSE_ARGS') ? `\nSee xylem ${command}--help.` : ''}`);
} finally {
  clearProgress();
}
