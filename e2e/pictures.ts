/** Takes the manual's pictures from the build, with the page's own examples: `npm run pictures`. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium } from '@playwright/test';
import { findBrowser, QUIET } from '../scripts/browser.js';
import { Playground } from './playground.ts';

const SIZE = { width: 1280, height: 720 };
const SETTLE_MS = 2500;

const line = (sku: number, item: string, quantity: number, price: string) => `
      <Line sku="${sku}">
        <Item>${item}</Item>
        <Quantity>${quantity}</Quantity>
        <Price>${price}</Price>
      </Line>`;

const ORDER = `<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Header>
    <Trace id="7f3a-11" client="harbour-web"/>
  </soap:Header>
  <soap:Body>
    <Order id="A-1001" status="shipped">
      <Customer>
        <Name>Tide Works</Name>
        <City>Delft</City>
      </Customer>${line(7, 'Rope, 20 m', 2, '19.99')}${line(9, 'Buoy', 1, '100.10')}${line(12, 'Shackle', 1, '2.20')}
      <Total currency="EUR">142.28</Total>
    </Order>
  </soap:Body>
</soap:Envelope>
`;

const PICTURES: Record<string, (xylem: Playground) => Promise<unknown>> = {
  async inspect(xylem) {
    await xylem.page.setViewportSize({ width: 1440, height: 900 });
    await xylem
      .node(/^price/)
      .first()
      .click({ position: { x: 70, y: 10 } });
  },
  async mend(xylem) {
    await xylem.choose('Examples', 'A broken feed');
    await xylem.mode('Read');
  },
  async read(xylem) {
    await xylem.start(ORDER, { name: 'order.xml', view: { layout: 'read', tree: 'diagram' } });
  },
  async find(xylem) {
    await xylem.mode('Read');
    await xylem.page.getByPlaceholder('Find text').fill('//d:book[d:price > 20]/dc:title');
    await xylem.button('Code').click();
  },
  async validate(xylem) {
    await xylem.choose('Examples', 'Business rules');
    await xylem.mode('Read');
  },
  transform: (xylem) => xylem.choose('Examples', 'A packing list'),
  async embed(xylem) {
    await xylem.page.getByPlaceholder('Find text').fill('//d:price');
    await xylem.button('Code').waitFor();
    const link = await xylem.link();
    await xylem.page.setViewportSize({ width: 720, height: 440 });
    await xylem.visit(link.replace('#', '?embed#'));
  },
};

const server = spawn(process.execPath, ['dist/lib/cli/main.js', '--port', '0', '--no-open']);
const browser = await chromium.launch({ executablePath: findBrowser({ preferShell: true }), args: QUIET });
try {
  const [baseURL] = /http\S+/.exec(String(await once(server.stdout, 'data')));
  for (const [name, arrange] of Object.entries(PICTURES)) {
    const page = await browser.newPage({ baseURL, viewport: SIZE, serviceWorkers: 'block' });
    const xylem = new Playground(page);
    await xylem.visit();
    await xylem.editor.waitFor();
    await arrange(xylem);
    await page.mouse.move(0, 0);
    await page.waitForTimeout(SETTLE_MS);
    await xylem.settled();
    await page.screenshot({ path: `docs/pictures/${name}.png` });
    await page.close();
  }
} finally {
  await browser.close();
  server.kill();
}
