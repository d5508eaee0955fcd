import { vi } from 'vitest';
import { COMMANDS } from '../cli/commands.ts';

/** Runs a command of the command line in this process. A wrong call is thrown. */
export async function runCommand(line: string): Promise<{ status: number; stdout: string; stderr: string }> {
  const [name, ...args] = line.split(' ');
  const written = { stdout: '', stderr: '' };
  const spies = (['stdout', 'stderr'] as const).map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((chunk, done) => {
      written[stream] += Buffer.from(chunk).toString();
      if (typeof done === 'function') done();
      return true;
    }),
  );
  try {
    return { status: await (await COMMANDS[name]())(args), ...written };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
