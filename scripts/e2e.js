// Runs Playwright on the build in dist, with whichever browser can be found.
import { spawnSync } from 'node:child_process';
import { findBrowser } from './browser.js';

const env = { ...process.env, CHROMIUM_PATH: findBrowser({ preferShell: true }) };
const { status } = spawnSync(
  process.execPath,
  ['node_modules/@playwright/test/cli.js', 'test', ...process.argv.slice(2)],
  { stdio: 'inherit', env },
);
process.exit(status ?? 1);
