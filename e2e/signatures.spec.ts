import { deflateRawSync } from 'node:zlib';
import { DSIG, KEYS, newKeys, signed } from '../src/testing/signing.ts';
import { zipOf } from '../src/testing/zip.ts';
import { inEmptyFolders, write, xylemCommand } from './commands.ts';
import { expect, test } from './playground.ts';

inEmptyFolders();

const BILL = '<bill><line>Rope</line><total>19.99</total></bill>';
const pem = ({ publicKey }) => publicKey.export({ type: 'spki', format: 'pem' });
const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

test('a signature is unwrapped, checked, guarded, explained and mended', async ({ xylem, page }) => {
  await xylem.visit();
  await xylem.pasteOver(
    `https://idp.example/?SAMLRequest=${encodeURIComponent(deflateRawSync(signed(BILL)).toString('base64'))}`,
  );
  await xylem.button('Decode and inflate it').click();
  await expect(xylem.verdict).toHaveText('Well-formed. Signature: intact, by the key in the document itself');
  await expect(page.locator('.monaco-editor .signed').first()).toBeVisible();

  await page.getByRole('button', { name: 'Format', exact: true }).first().click();
  await xylem.button('Change it anyway').click();
  await expect(xylem.pane('Errors')).toContainText('It has been reindented');
  await page.getByRole('button', { name: 'Restore the layout that was signed' }).first().click();
  await expect(xylem.verdict).toContainText('intact');

  await page
    .getByLabel('Open file')
    .setInputFiles([file('all.pem', KEYS.privateKey.export({ type: 'pkcs8', format: 'pem' }))]);
  await expect(page.getByText('all.pem was left out, since it holds a private key')).toBeVisible();
  await page.getByLabel('Open file').setInputFiles([file('other.pem', pem(newKeys()))]);
  await expect(xylem.verdict).toContainText('not signed by the key that you gave (other.pem)');
});

test('a secret goes into no link and no draft, and Fix all warns', async ({ xylem, page }) => {
  await xylem.visit();
  await xylem.pasteOver(signed(BILL, { method: 'hmac' }));
  await xylem.pane('Errors').getByRole('button', { name: 'Signature…' }).click();
  await page.getByLabel('Secret', { exact: true }).fill('secret');
  await page.getByRole('button', { name: 'The bytes that were hashed' }).first().click();
  await expect(page.getByRole('dialog')).toContainText('made with the secret that you gave');
  await page.keyboard.press('Escape');
  const link = await xylem.link();
  await page.reload();
  await expect(xylem.verdict).toHaveText('Well-formed. Signature: not checked');
  await page.goto('about:blank');
  await xylem.visit(link);
  await expect(xylem.verdict).toHaveText('Well-formed. Signature: not checked');

  await xylem.pasteOver(signed(BILL, { transforms: ['urn:unknown'] }).replace('Rope', 'A & B & C'));
  await page
    .getByRole('button', { name: /^Fix all/ })
    .first()
    .click();
  await expect(page.getByRole('dialog')).toContainText('would break its signature');
});

test('xylem verify passes only what is signed and valid, and format warns', () => {
  write({
    'a.xml': signed(BILL),
    'b.xml': signed(BILL).replace('19', '91'),
    'c.xml': BILL,
    'k.pem': pem(KEYS),
    'o.pem': pem(newKeys()),
  });
  const statuses = ['a.xml', 'a.xml --cert k.pem', 'a.xml --cert o.pem', 'b.xml', 'c.xml', 'a.xml --cert c.xml'];
  expect(statuses.map((each) => xylemCommand(`verify ${each}`).status)).toEqual([0, 0, 1, 1, 1, 2]);
  expect(JSON.parse(xylemCommand('verify a.xml b.xml --json').stdout)).toMatchObject([
    { file: 'a.xml', signatures: [{ status: 'valid', references: [{ bytes: btoa(BILL) }] }] },
    { file: 'b.xml', signatures: [{ status: 'invalid' }] },
  ]);
  expect(xylemCommand('format a.xml')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('breaks its signature'),
  });
  expect(xylemCommand('format a.xml --mode c14n').stderr).toBe('');
});

test('metadata that is added changes the marks of other files, and a key in an archive is named', async ({
  xylem,
  page,
}) => {
  const certificate = newKeys().publicKey.export({ type: 'spki', format: 'der' }).toString('base64');
  const metadata = `<EntityDescriptor xmlns="urn:m"><KeyDescriptor><X509Certificate xmlns="${DSIG}">${certificate}</X509Certificate></KeyDescriptor></EntityDescriptor>`;
  const open = (...files) => page.getByLabel('Open file').setInputFiles(files);
  await xylem.visit();
  await open(file('a.xml', signed(BILL)), file('b.xml', signed(BILL)));
  await expect(page.locator('.file-mark.good')).toHaveCount(2);
  await open(file('idp.xml', metadata));
  await expect(page.locator('.file-mark.bad')).toHaveCount(2);

  await open(file('keys.zip', await zipOf({ 'k.pem': KEYS.privateKey.export({ type: 'pkcs8', format: 'pem' }) })));
  await xylem.chooseFile('a.xml');
  await expect(xylem.pane('Errors')).toContainText('k.pem was not used: it holds a private key');
});
