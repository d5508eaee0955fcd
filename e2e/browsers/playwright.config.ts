// Playwright only runs these tests. It cannot drive Debian's builds of the two browsers, so WebDriver does.
import { defineConfig } from '@playwright/test';
import main from '../../playwright.config.ts';

export default defineConfig({
  testMatch: '*.webdriver.ts',
  outputDir: '../../test-results/browsers',
  forbidOnly: main.forbidOnly,
  timeout: main.timeout,
  expect: main.expect,
  reporter: 'list',
  workers: 2,
  // The windows of one browser would share the screen's focus and its clipboard.
  projects: ['webkit', 'firefox'].map((name) => ({ name, workers: 1 })),
  use: { baseURL: main.use.baseURL },
  webServer: [main.webServer].flat().map((server) => ({ ...server, cwd: '../..' })),
});
