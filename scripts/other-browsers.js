// Runs the tests of e2e/browsers on the build in dist, in WebKit and Firefox. It first installs what is missing.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { installFromDebian, onPath } from './programs.js';

/** Each of Debian's packages, with the names that its program may have. */
const PACKAGES = {
  'webkit2gtk-driver': ['WebKitWebDriver'],
  'firefox-esr': ['firefox-esr', 'firefox'],
  xvfb: ['xvfb-run'],
  xauth: ['xauth'],
};
/** Debian has no geckodriver, so conda-forge's is installed here. */
const GECKODRIVER = resolve('node_modules/.cache/geckodriver');

function stop(reason) {
  console.error(reason);
  process.exit(1);
}

const missing = () => Object.keys(PACKAGES).filter((name) => !onPath(PACKAGES[name]));
if (missing().length > 0) installFromDebian(missing());
if (missing().length > 0) stop(`These tests run on Linux, and need Debian's packages ${missing().join(', ')}.`);

process.env.PATH += `${delimiter}${GECKODRIVER}/bin`;
if (!onPath(['geckodriver'])) {
  if (!onPath(['micromamba'])) stop('Put geckodriver on PATH, or micromamba, which can install it.');
  console.error('Installing geckodriver from conda-forge…');
  execFileSync('micromamba', ['create', '-y', '-q', '-p', GECKODRIVER, '-c', 'conda-forge', 'geckodriver'], {
    stdio: ['ignore', 'ignore', 2],
  });
}

if (!existsSync('dist/app/index.html')) execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });

// WebKitGTK has no headless mode, so it gets a virtual screen.
const screen = ['--auto-servernum', '--server-args=-screen 0 1600x1100x24'];
const tests = [process.execPath, 'node_modules/@playwright/test/cli.js', 'test', '--config', 'e2e/browsers'];
const { status } = spawnSync('xvfb-run', [...screen, ...tests, ...process.argv.slice(2)], {
  stdio: 'inherit',
  env: { ...process.env, FIREFOX_PATH: onPath(PACKAGES['firefox-esr']) },
});
process.exit(status ?? 1);
