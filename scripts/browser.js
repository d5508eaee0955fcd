// Finds a Chromium for the tests and the benchmarks.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { installFromDebian, onPath } from './programs.js';

const WHOLE = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
// The whole browser starts a renderer for its toolbar in each test, even when headless. The shell has none.
const SHELL = ['chromium-headless-shell', 'chrome-headless-shell'];

function fromPlaywright() {
  if (!existsSync(chromium.executablePath())) {
    console.error("Downloading Playwright's Chromium…");
    spawnSync(process.execPath, ['node_modules/@playwright/test/cli.js', 'install', '--no-shell', 'chromium'], {
      stdio: 'ignore',
      timeout: 150_000,
    });
  }
  return existsSync(chromium.executablePath()) ? chromium.executablePath() : undefined;
}

function fromDebian(name) {
  installFromDebian([name], ['--no-install-recommends']);
  return onPath([name]);
}

export function findBrowser({ preferShell = false } = {}) {
  const names = preferShell ? [...SHELL, ...WHOLE] : WHOLE;
  const chosen = process.env.CHROMIUM_PATH;
  const path = chosen || (onPath(names) ?? fromPlaywright() ?? fromDebian(names[0]));
  if (path && existsSync(path)) return path;
  console.error(
    chosen
      ? `CHROMIUM_PATH is ${chosen}, but there is no such file.`
      : 'No Chromium was found. Install Chromium or Chrome and put it on PATH, or set CHROMIUM_PATH to it.',
  );
  process.exit(1);
}

/** These keep the browser itself off the network. */
export const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];
