const assert = require('node:assert/strict');
const { createHmac, generateKeyPairSync } = require('node:crypto');
const fs = require('node:fs');
const { rootCertificates } = require('node:tls');
const { brotliCompressSync } = require('node:zlib');
const { base64 } = require('../../samples');
const { zip } = require('../../unit/content/content-samples');

module.exports = (preview) => {
  it('shows a certificate as a tree, and copies a value by the keyboard', async () => {
    await preview.open('root.b64', base64(rootCertificates[0]));
    await preview.shows('.details h2', 'X.509 certificate');
    await preview.view.locator('.tree .row').first().click();
    const subject = await preview.view.locator('.tree .value').first().textContent();
    assert.match(subject, /O=|CN=/);
    await preview.page.keyboard.press('Control+c');
    await preview.clipboardBecomes(subject);
  });

  it("folds an archive's entries, whose names stay text", async () => {
    await preview.open('files.b64', base64(zip({ '<img src=x>.txt': 'hello' })));
    const entry = preview.view.getByRole('treeitem', { name: '<img src=x>.txt' });
    await entry.click();
    await preview.page.keyboard.press('ArrowLeft');
    await preview.page.keyboard.press('ArrowLeft');
    await entry.waitFor({ state: 'detached' });
    await preview.page.keyboard.press('ArrowRight');
    await entry.waitFor();
  });

  it('words a guess as one, and takes another reading', async () => {
    await preview.open('guess.b64', base64(Buffer.from('\xa1\x64city\x65Paris', 'latin1')));
    await preview.shows('.details h2', 'Perhaps CBOR');
    await preview.view.getByLabel('Read As').selectOption('uint8');
    await preview.shows('.tree .value', '161');
    await preview.click('Hex', 'tab');
    await preview.shows('.hex-row', 'A1');
    await preview.click('Details', 'tab');
    await preview.shows('.tree .value', '161');
    assert.equal(await preview.view.getByLabel('Read As').inputValue(), 'uint8');
  });

  it('hides a private key in every view and reading until it is asked for', async () => {
    const { view } = preview;
    const pem = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
    await preview.open('key.b64', base64(pem));
    await preview.shows('.details h2', 'Private key');
    await view.getByLabel('Read As').selectOption('uint8');
    await preview.shows('.placard', 'This holds a private key');
    await view.getByLabel('Read As').selectOption('');
    await preview.shows('.details h2', 'Private key');
    for (const name of ['Hex', 'Text']) {
      await preview.click(name, 'tab');
      await preview.shows(`main[aria-label="${name} view"] .placard`, 'This holds a private key');
    }
    await preview.click('Show Private Key');
    await preview.shows('.text', pem.split('\n')[1]);
    await preview.click('Hex', 'tab');
    await preview.shows('.hex-row', '2D2D');
  });

  it("verifies a token's signature", async () => {
    const signed = ['{"alg":"HS256"}', '{"sub":"me"}'].map((part) => Buffer.from(part).toString('base64url')).join('.');
    await preview.open('token.b64', `${signed}.${createHmac('sha256', 'sesame').update(signed).digest('base64url')}`);
    await preview.shows('.tree .value', 'not verified');
    await preview.click('Verify Signature…');
    await preview.page.locator('.quick-input-box input[type=password]').fill('sesame');
    await preview.page.keyboard.press('Enter');
    await preview.shows('.tree .value', /^verified$/);
    await preview.shows('.notes', 'Details has its header and signature');
    await preview.view.getByText('not verified').waitFor({ state: 'detached' });
  });

  it('shows the header of a token whose payload is detached', async () => {
    await preview.open('detached.b64', `${Buffer.from('{"alg":"HS256"}').toString('base64url')}..${'A'.repeat(43)}`);
    await preview.shows('.tree .value', /^detached/);
  });

  it("draws a font's specimen", async () => {
    await preview.open('font.b64', base64(fs.readFileSync(require.resolve('@vscode/codicons/dist/codicon.ttf'))));
    await preview.shows('.specimen span', /\uea60/);
  });

  it('takes off Brotli', async () => {
    await preview.open('packed.b64', base64(brotliCompressSync('The kettle is on. '.repeat(20))));
    await preview.shows('.screen', 'The kettle is on.');
  });
};
