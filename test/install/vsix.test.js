const assert = require('node:assert/strict');
const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const { availableParallelism } = require('node:os');
const path = require('node:path');
const { name, publisher, version: productVersion } = require('../../package.json');
const { npm } = require('../../scripts/npm');
const { openWorkbench, root, versions } = require('../host');
const { watchThreads } = require('../threads');
const { until } = require('../until');
const { cleanCheckout } = require('./checkout');

const required = [
  'LICENSE.txt',
  'dist/THIRD-PARTY-NOTICES.txt',
  'dist/extension.js',
  'dist/thread.js',
  'dist/web/extension.js',
  'media/icon.png',
  'package.json',
  'readme.md',
];
const alsoAllowed = /^(dist\/(?!.*\.(map|ts)$)|media\/screenshots\/|\.vsixmanifest$)/;

function filesUnder(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => fs.statSync(path.join(folder, file)).isFile())
    .map((file) => file.replaceAll(path.sep, '/'));
}

describe('the VSIX', () => {
  let vsix;

  before(() => {
    const checkout = cleanCheckout();
    // It holds source maps, as a developer's checkout does.
    fs.cpSync(path.join(root, 'dist'), path.join(checkout, 'dist'), { recursive: true });
    npm(['run', 'package'], checkout);
    vsix = path.join(checkout, `${name}-${productVersion}.vsix`);
  });

  it('is under 3 MB', () => {
    const { size } = fs.statSync(vsix);
    assert.ok(size < 3_000_000, `It has ${size} bytes.`);
  });

  for (const version of process.env.VSCODE_TEST_VERSION ? [process.env.VSCODE_TEST_VERSION] : versions) {
    describe(`installed into a clean VS Code ${version}`, () => {
      let workbench;
      let installed;

      before(async () => {
        workbench = await openWorkbench({ bare: true, version, vsix });
        const id = `${publisher}.${name}`;
        installed = await workbench.evaluate((vscode, id) => vscode.extensions.getExtension(id).extensionPath, id);
      });
      after(() => workbench?.close());

      it('holds what runs, and nothing else', () => {
        const files = filesUnder(installed);
        assert.deepEqual(files.filter((file) => !alsoAllowed.test(file) || required.includes(file)).sort(), required);
      });

      it('carries the licences of the libraries in it', () => {
        const notices = fs.readFileSync(path.join(installed, 'dist', 'THIRD-PARTY-NOTICES.txt'), 'utf8');
        for (const library of ['file-type', 'image-size', 'iconv-lite', 'chardet', 'pako', '@noble/hashes']) {
          assert.match(notices, new RegExp(`^${library} \\d`, 'm'));
        }
      });

      it('has no dead image or link on its page', async () => {
        const id = `${publisher}.${name}`;
        await workbench.evaluate(({ commands }, id) => commands.executeCommand('extension.open', id), id);
        const page = workbench.webview();
        await page.getByRole('heading', { name: 'Limits' }).waitFor();
        assert.equal(await page.locator('img, a[href]:not([href^="#"])').count(), 0);
      });

      // `npm start` serves it in the same way.
      it('pops up an error, and progress with a Cancel button, while the bell stays shut', async () => {
        const toast = (text) => workbench.page.locator('.notification-toast', { hasText: text });
        const start = (command, options) =>
          workbench.evaluate(({ commands }, ...args) => void commands.executeCommand(...args), command, options);
        const inFolder = (file) => path.join(workbench.folder, file);

        fs.writeFileSync(inFolder('bad.b64'), 'aGVs*G8=');
        await start('base64Lens.decodeFile', { source: 'bad.b64', target: 'bad.bin' });
        await toast('"*" is not a Base64 character').waitFor();

        // A hole takes no room, and is too large to finish first.
        fs.writeFileSync(inFolder('hole.bin'), '');
        fs.truncateSync(inFolder('hole.bin'), 40 * 1024 ** 3);
        await start('base64Lens.encodeFile', { source: 'hole.bin', target: 'hole.b64' });
        await toast('of 40 GiB').getByRole('button', { name: 'Cancel' }).click();
        await until(() => !fs.readdirSync(workbench.folder).some((file) => file.includes('hole.b64')));
      });

      it('encodes a large file and decodes it back, in threads', async () => {
        const [original, encoded, decoded] = ['in.bin', 'in.b64', 'out.bin'].map((file) =>
          path.join(workbench.folder, file),
        );
        const bytes = randomBytes(101_000_001);
        fs.writeFileSync(original, bytes);

        async function run(command, source, target) {
          const execute = `async (vscode, ...args) => {
            const seen = (${watchThreads})();
            const { ok, message } = await vscode.commands.executeCommand(...args).finally(seen.stop);
            return { ok, message, reached: seen.reached };
          }`;
          const { ok, message, reached } = await workbench.evaluate(execute, command, { source, target });
          assert.equal(ok, true, message);
          assert.equal(reached > bytes.length / 2, availableParallelism() > 1);
        }
        await run('base64Lens.encodeFile', original, encoded);
        await run('base64Lens.decodeFile', encoded, decoded);

        assert.ok(Buffer.from(fs.readFileSync(encoded, 'latin1'), 'base64').equals(bytes), 'The encoding is wrong.');
        assert.ok(fs.readFileSync(decoded).equals(bytes), 'The decoded file differs from the original.');
      });
    });
  }
});
