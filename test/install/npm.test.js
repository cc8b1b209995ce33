const assert = require('node:assert/strict');
const { execSync, spawnSync } = require('node:child_process');
const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const { availableParallelism } = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { buildSync } = require('esbuild');
const { name, version } = require('../../package.json');
const { npm } = require('../../scripts/npm');
const { root, temporaryFolder } = require('../host');
const { launchBrowser } = require('../host/browser');
const { libraryExports } = require('../surface');
const { watchThreads } = require('../threads');
const { cleanCheckout } = require('./checkout');

const sources = {
  'the npm tarball'(checkout) {
    npm(['pack'], checkout);
    return path.join(checkout, `${name}-${version}.tgz`);
  },
  'a git URL': (checkout) => `git+${pathToFileURL(checkout)}`,
};

const roundTrip = `console.log(encode('héllo'), Buffer.from(decode('aMOpbGxv')).toString());`;

/** It runs in a page and in Node, which must agree. */
function useLibrary({ encode, decode, tryDecode, parseDataUri, decodeJson, encodeJson }) {
  const texts = {
    'utf-8': 'é€😀',
    'utf-16be': 'é€😀',
    latin1: 'é\x80',
    'windows-1252': 'é€',
    'koi8-r': 'Съешь',
    gbk: '你好',
    gb18030: '你好é𠀀ő',
    big5: '你好十',
    shift_jis: '日本語ｱ∵髙',
    'euc-jp': '日本語ｱ',
    'euc-kr': '한국어똠',
  };
  const bytes = Uint8Array.from({ length: 300_000 }, (_, at) => (at * at) >> 5);
  return [
    ...Object.entries(texts).map(([charset, text]) => [
      encode(text, { charset }),
      decodeJson(encodeJson(text, { charset }), { charset }),
    ]),
    encode(decode(encode(bytes, { gzip: true, wrap: 76, alphabet: 'url' }), { unpack: true })),
    tryDecode('a*b') === undefined,
    parseDataUri('data:TEXT/css; Charset="a b",a').mediaType,
  ];
}

const typedUse = `
import { decode, encode } from 'base64-lens';
export const bytes: Uint8Array = decode(encode('text'));
// @ts-expect-error: this passes only if the types are missing.
encode(64);
`;

for (const [title, makeSource] of Object.entries(sources)) {
  describe(`installed from ${title}`, () => {
    let project;

    function node(...args) {
      const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' });
      assert.equal(status, 0, stdout + stderr);
      return stdout;
    }

    before(() => {
      project = temporaryFolder().path;
      fs.writeFileSync(path.join(project, 'package.json'), '{ "private": true }');
      npm(['install', makeSource(cleanCheckout())], project);
    });

    it('holds only the build and its documents', () => {
      const files = fs.readdirSync(path.join(project, 'node_modules', name));
      assert.deepEqual(files.sort(), ['LICENSE', 'README.md', 'dist', 'package.json']);
    });

    it('gives the base64-lens command', () => {
      const command = path.join('node_modules', '.bin', 'base64-lens');
      const bytes = randomBytes(1000);
      const encoded = execSync(`${command} encode`, { cwd: project, input: bytes });
      assert.equal(encoded.toString(), bytes.toString('base64'));
      assert.deepEqual(execSync(`${command} decode`, { cwd: project, input: encoded }), bytes);
    });

    it('converts a large file in threads', () => {
      const bytes = randomBytes(101_000_001);
      fs.writeFileSync(path.join(project, 'large'), bytes);
      const script = `const { decodeFile, encodeFile } = require('base64-lens');
        const seen = (${watchThreads})();
        encodeFile('large', 'text').then(() => decodeFile('text', 'back')).then(() => console.log(seen.reached));`;
      assert.equal(Number(node('--eval', script)) > bytes.length, availableParallelism() > 1);
      assert.ok(fs.readFileSync(path.join(project, 'back')).equals(bytes));
    });

    it('works with import', () => {
      const script = `import { decode, encode } from 'base64-lens'; ${roundTrip}`;
      assert.equal(node('--input-type=module', '--eval', script), 'aMOpbGxv héllo\n');
    });

    it('works with require', () => {
      const script = `const { decode, encode } = require('base64-lens'); ${roundTrip}`;
      assert.equal(node('--eval', script), 'aMOpbGxv héllo\n');
    });

    it('works in a plain page, through a bundler', async () => {
      const contents = `import * as lens from 'base64-lens'; globalThis.lens = lens;`;
      const [bundle] = buildSync({ stdin: { contents, resolveDir: project }, bundle: true, write: false }).outputFiles;
      const browser = await launchBrowser();
      try {
        const page = await browser.newPage();
        await page.addScriptTag({ content: bundle.text });
        const names = await page.evaluate(() => Object.keys(globalThis.lens).sort());
        assert.deepEqual(
          names,
          libraryExports.filter((name) => !/File$|Stream$/.test(name)),
        );
        assert.deepEqual(
          await page.evaluate(`(${useLibrary})(globalThis.lens)`),
          useLibrary(require(path.join(root, 'dist', 'index.js'))),
        );
      } finally {
        await browser.close();
      }
    });

    it('has types for both', () => {
      const files = ['use.mts', 'use.cts'];
      for (const file of files) fs.writeFileSync(path.join(project, file), typedUse);
      const nodeTypes = ['--types', 'node', '--typeRoots', path.join(root, 'node_modules', '@types')];
      node(require.resolve('typescript/bin/tsc'), '--strict', '--noEmit', '--module', 'node16', ...nodeTypes, ...files);
    });
  });
}
