// Getting and setting one value of a document.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { gunzipSync, gzipSync } = require('node:zlib');
const { findPayloads, replacePayload } = require('../../../dist');
const { base64, jwt, seededBytes, wrapped } = require('../../samples');
const { cli, folderForEachTest, itIf, onPosix } = require('./support');

const secret = (token) => `kind: Secret\ndata:\n  user: YWRtaW4=\n  token: ${token}\n`;
const SIGNS = 'new ~~~???>>> with signs';
const [ONE, OTHER] = [
  'the first value, with forty-eight characters in.',
  'a second value, of the very same length as that.',
];

describe('one value on the command line', () => {
  const folder = folderForEachTest();
  const outcome = async (args, input) => {
    const { status, stdout, stderr } = await cli(args, input);
    return status === 0 ? stdout : `${status} ${stderr}`;
  };

  it('is decoded by its name or its place, however short', async () => {
    const file = folder.put('s.yaml', secret('eA=='));
    for (const choice of [
      ['--name', 'token'],
      ['--at', '4:12'],
      ['--at', '4:14', '--name', 'token'],
    ])
      assert.equal(await outcome(['decode', file, ...choice]), 'x');
    assert.equal(await outcome(['-D', '--name', 'b'], '{"a": "YWJj", "b": "ZGVm"}'), 'def');
    assert.equal(await outcome(['decode', '--name', 'DB'], '{"env": [{"name": "DB", "value": "YWJj"}]}'), 'abc');
    assert.equal(await outcome(['decode', '--name', 'pin'], 'const pin = "YWJj";\n'), 'abc');
    assert.equal(await outcome(['decode', '--at', '2:4'], Buffer.from('\ufeffé\r\né YWJj', 'utf8')), 'abc');
    assert.match(
      await outcome(['inspect', '--name', 'b'], `a: ${jwt({ sub: 'one' })}\nb: ${jwt({ sub: 'two' })}\n`),
      /two/,
    );
  });

  it('is refused where the name is missing, fits several, or holds a sentence', async () => {
    const file = folder.put('s.yaml', `${secret('eA==')}---\n${secret('eQ==')}note: some words\n# old: YWJj\n`);
    assert.match(
      await outcome(['decode', file]),
      /^1 .*4 payloads: user at 3:9, token at 4:10.*--name NAME or --at LINE:COLUMN/,
    );
    assert.match(
      await outcome(['decode', file, '--name', 'token']),
      /^1 .*token at 4:10, token at 9:10\. Choose one with --at/,
    );
    for (const name of ['tokn', 'note', 'old'])
      assert.match(
        await outcome(['decode', file, '--name', name]),
        new RegExp(`^1 .*No Base64 value is named "${name}".*user at 3:9`),
      );
    assert.match(await outcome(['decode', file, '--at', '99:1']), /^1 .*no such line/);
    assert.match(await outcome(['decode', file, '--at', '4']), /^2 .*LINE:COLUMN/);
  });

  it('is the value that a name means, and not its label or a line that is commented out', async () => {
    const named = (name, type, text) => outcome(['decode', '--name', name, '--type', type], text);
    assert.equal(await named('Salt', 'xml', '<a><add key="Salt" kind="text" value="YWJj"/></a>'), 'abc');
    assert.equal(await named('Salt', 'xml', '<a><string name="Salt">YWJj</string></a>'), 'abc');
    assert.equal(await named('KEY', 'env', `#KEY=${base64(OTHER)}\nKEY=${base64(ONE)}\n`), ONE);
    assert.equal(await named('key', 'js', `// key = "${base64(OTHER)}";\nkey = "${base64(ONE)}";\n`), ONE);
    assert.match(await named('KEY', 'env', `# KEY=${base64(ONE)}\nKEY=\n`), /^1 .*No Base64 value is named.* at 1:7/);
    assert.equal(await named('APP_KEY', 'env', `APP_KEY=base64:${base64(ONE)}\n`), ONE);
  });

  it('keeps a comment between its literals, however short it becomes', async () => {
    const text = `a = ("${base64(ONE)}"  # first\n  "${base64(OTHER)}")\n`;
    assert.equal(await replacePayload(text, { type: 'py', name: 'a' }, 'abcdef'), 'a = ("YWJj"  # first\n  "ZGVm")\n');
  });

  it('leaves a short value no rival to the one that was decoded before', async () =>
    assert.equal(await outcome(['decode'], `{"user": "YWRtaW4=", "body": "${base64(ONE)}"}`), ONE));

  it('is read by --type in a pipe, and an unknown type is a wrong call', async () => {
    const rows = `body\n${base64(ONE)}\n${base64(OTHER)}\n`;
    assert.equal(await outcome(['reveal', '--type', 'csv'], rows), `body\n"${ONE}"\n"${OTHER}"\n`);
    assert.match(await outcome(['scan', '--type', 'cobol'], rows), /^2 .*json/);
  });

  it('is replaced in the file’s own encoding and line ends', async () => {
    const text = (token) => `# Grüße\r\n${secret(token).replaceAll('\n', '\r\n')}`;
    for (const save of [
      (own) => Buffer.from(`\ufeff${own}`),
      (own) => Buffer.from(own, 'latin1'),
      (own) => Buffer.from(`\ufeff${own}`, 'utf16le'),
      (own) => Buffer.from(`\ufeff${own}`, 'utf16le').swap16(),
    ]) {
      const file = folder.put('s.yaml', save(text('eA==')));
      assert.equal(await outcome(['replace', file, '--name', 'token', '--with', '-', '--in-place'], SIGNS), '');
      assert.deepEqual([fs.readFileSync(file), folder.names()], [save(text(base64(SIGNS))), ['s.yaml']]);
    }
  });

  itIf(onPosix)('keeps the mode of the file that it replaces', async () => {
    const file = folder.put('s.yaml', secret('eA=='), { mode: 0o640 });
    await cli(['replace', file, '--at', '4:10', '--with', '-', '--in-place'], 'y');
    assert.deepEqual([folder.read('s.yaml'), fs.statSync(file).mode & 0o777], [secret('eQ=='), 0o640]);
  });

  it('gets its layers and its charset back', async () => {
    const file = folder.put('s.yaml', secret(base64(gzipSync(Buffer.from('\ufeffold text', 'utf16le')))));
    const written = await outcome(['replace', file, '--name', 'token', '--with', '-'], 'Grüße');
    assert.equal(gunzipSync(Buffer.from(/token: (.*)/.exec(written)[1], 'base64')).toString('utf16le'), '\ufeffGrüße');
  });

  it('is not replaced where its end was guessed, unless that is forced', async () => {
    const letter = (bytes) => `Here it is:\n\n${wrapped(base64(bytes), 76)}\n\nThanks\n`;
    const file = folder.put('a.txt', letter(seededBytes(300)));
    const call = ['replace', file, '--at', '4:1', '--with', folder.put('new', seededBytes(200, 2)), '--in-place'];
    assert.match(await outcome(call), /^1 .*a\.txt:8:21: .*--force/);
    assert.equal(folder.read('a.txt'), letter(seededBytes(300)));
    assert.equal(await outcome([...call, '--force']), '');
    assert.equal(folder.read('a.txt'), letter(seededBytes(200, 2)));
  });

  it('leaves the file untouched for a value that is read-only or damaged', async () => {
    for (const [token, cause] of [
      ['e*==', /not a Base64 character/],
      [jwt({}), /read-only/],
    ]) {
      const text = token.includes('.') ? `a: 1\ntoken: ${token}\n` : secret(token);
      const file = folder.put('s.yaml', text);
      assert.match(await outcome(['replace', file, '--name', 'token', '--with', '-', '--in-place'], 'y'), cause);
      assert.deepEqual([folder.read('s.yaml'), folder.names()], [text, ['s.yaml']]);
    }
  });
});

describe('one value in the library', () => {
  it('is found by the type or the file name that the caller gives', async () => {
    const sizes = async (options) => {
      const all = [];
      for await (const { bytes } of findPayloads(`body\n${base64(ONE)}\n${base64(OTHER)}\n`, options)) all.push(bytes);
      return all;
    };
    assert.deepEqual(
      [await sizes({ type: 'csv' }), await sizes({ fileName: 'a.csv' }), await sizes()],
      [[48, 48], [48, 48], [96]],
    );
  });

  it('is replaced by its name, its place or its offset', async () => {
    for (const choice of [{ name: 'token' }, { at: '4:11' }, { at: { line: 4, column: 11 } }, { at: 46 }])
      assert.equal(await replacePayload(secret('eA=='), choice, SIGNS), secret(base64(SIGNS)));
    assert.equal(
      String(Buffer.from(await replacePayload(Buffer.from(secret('eA==')), { name: 'token' }, ''))),
      secret('""'),
    );
    await assert.rejects(replacePayload(secret('eA=='), {}, 'y'), { code: 'invalid-option' });
  });

  it('stays valid in a URL’s path and in a form', async () => {
    const signs = Buffer.from(SIGNS);
    for (const [write, expected] of [
      [(value) => `see https://example.org/view/${value}/raw`, signs.toString('base64url')],
      [(value) => `Request=${value}&Relay=home`, encodeURIComponent(base64(signs))],
    ]) {
      assert.equal(await replacePayload(write(base64(ONE)), { at: 40 }, signs), write(expected));
    }
  });

  it('is not written where the new text would run into its neighbour', async () => {
    const text = `sent ${base64(`${ONE}!`)} ${base64(OTHER)} at noon`;
    await assert.rejects(replacePayload(text, { at: 9 }, seededBytes(48, 4).fill(0x41, 0, 48)), {
      code: 'unencodable',
    });
  });
});
