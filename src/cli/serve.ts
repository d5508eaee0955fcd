import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import send from 'send';
import { USUAL_PORT } from './address.ts';
import { print, UsageError } from './terminal.ts';

const PAGE = fileURLToPath(new URL('../../app', import.meta.url));

function openBrowser(address: string): void {
  const [command, ...args] =
    process.platform === 'darwin' ? ['open'] : process.platform === 'win32' ? ['cmd', '/c', 'start', ''] : ['xdg-open'];
  // The address has been printed, so a machine without a browser loses nothing.
  spawn(command, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

export async function serve(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { port: { type: 'string' }, 'no-open': { type: 'boolean' } } });
  if (values.port !== undefined && !(/^\d+$/.test(values.port) && Number(values.port) <= 65535))
    throw new UsageError('--port needs a number from 0 to 65535.');
  if (!existsSync(`${PAGE}/index.html`)) throw new UsageError('The page has not been built. Run npm run build.');
  const server = createServer((request, response) => {
    response.setHeader('X-Content-Type-Options', 'nosniff');
    send(request, request.url!.split('?')[0], { root: PAGE }).pipe(response);
  });
  for (let port = Number(values.port ?? USUAL_PORT); !server.listening; port++) {
    try {
      await once(server.listen(port, '127.0.0.1'), 'listening');
    } catch (error) {
      const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
      if (isTaken && values.port === undefined && port < USUAL_PORT + 20) continue;
      throw new UsageError(
        `Cannot listen on port ${port}: ${isTaken ? 'it is in use' : (error as Error).message}. Choose another with --port.`,
      );
    }
  }
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  await print(`Xylem is at ${address}\n`);
  if (!values['no-open']) openBrowser(address);
  return 0;
}
