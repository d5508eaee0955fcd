// Each of these keeps about one core busy, so they run side by side.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

const commands = ['npm run lint:format', 'npm run lint:code && npm run build'];
const endings = await Promise.all(
  commands.map((each) => once(spawn(each, { shell: true, stdio: 'inherit' }), 'close')),
);
process.exitCode = Number(endings.some(([status]) => status !== 0));
