const assert = require('node:assert/strict');
const { gzipSync } = require('node:zlib');
const vscode = require('vscode');
const { base64, dataUri, png, wrapped } = require('../samples');
const { activeTab, closeAll, fail, openEditor, run, succeed, until, withSettings } = require('./support');

async function decoded(marked, options, command = 'decode') {
  const { document } = await openEditor(marked);
  const result = await succeed(command, options);
  return { ...result, text: document.getText(), codes: result.notes?.map(({ code }) => code) };
}

const sentence = 'A line of text that is long enough to be wrapped once it is encoded. '.repeat(3);

describe('Decode Selection', () => {
  afterEach(closeAll);

  it('decodes each selection, keeps it selected, and undoes in one step', async () => {
    const editor = await openEditor('a: «aMOpbGxv»\nb: «8J+YgA»');
    const { document } = editor;
    await succeed('decode');
    assert.equal(document.getText(), 'a: héllo\nb: 😀');
    assert.deepEqual(
      editor.selections.map((selection) => document.getText(selection)),
      ['héllo', '😀'],
    );
    await vscode.commands.executeCommand('undo');
    await until(() => document.getText() === 'a: aMOpbGxv\nb: 8J+YgA');
  });

  for (const [what, marked, expected] of [
    ['a short value at the cursor', 'user: YWR‸taW4=\nother: eA==', 'user: admin\nother: eA=='],
    ['a quoted value at the cursor', '{"a": "aG‸k=", "b": 1}', '{"a": "hi", "b": 1}'],
    ['a value after an equals sign', 'TOKEN=c2Vj‸cmV0\n', 'TOKEN=secret\n'],
    ['a data URI at the cursor', 'url(da‸ta:text/plain;base64,aGk=) x', 'url(hi) x'],
    ['the value at each cursor', 'a: a‸Gk=\nb: e‸W8=', 'a: hi\nb: yo'],
    [
      'a wrapped block round the cursor',
      `Text:\n\n‸${wrapped(base64(sentence), 64)}\n\nEnd.`,
      `Text:\n\n${sentence}\n\nEnd.`,
    ],
    ['a whole document with its wrapping', "«b'aGk='\n»", 'hi'],
    ['a selection, but not the key and quotes in it', 'x\n«key: "aGk="\n»y', 'x\nkey: "hi"\ny'],
    [
      'a document’s only payload',
      `‸{\n "id": 7,\n "body": "${base64(sentence)}"\n}`,
      `{\n "id": 7,\n "body": "${sentence}"\n}`,
    ],
    ['a PowerShell command', '«ZABpAHIAIABDADoA»', 'dir C:'],
  ]) {
    it(`takes ${what}`, async () => assert.equal((await decoded(marked)).text, expected));
  }

  for (const [first, second] of [
    ['DATABASE_PASSWORD_B64', 'SERVICE_ACCOUNT_TOKEN'],
    ['DATABASEPASSWORDB64', 'SERVICEACCOUNTTOKEN'],
    ['spring.datasource.password', 'ConnectionStrings__AWS_S3_Key'],
    [`${'VERY_LONG_'.repeat(7)}A`, `${'VERY_LONG_'.repeat(7)}B`],
  ]) {
    it(`takes only the value at the cursor, after a key such as ${first.slice(0, 26)}`, async () => {
      const values = ['secretpassword1234567', 'anothersecretvalue123'];
      const [one, other] = values.map((value) => base64(value));
      const lines = (upper, lower) => `${first}=${upper}\n${second}=${lower}\n`;
      assert.equal((await decoded(lines(`${one}‸`, other))).text, lines(values[0], other));
      assert.equal((await decoded(lines(one, `${other}‸`))).text, lines(one, values[1]));
    });
  }

  it('does not take a line of a block for a key because a stray "=" damaged it', async () => {
    const text = wrapped(base64(sentence), 64);
    const { document } = await openEditor(`‸${text.slice(0, 95)}=${text.slice(96)}`);
    assert.equal((await run('decode')).line, 2);
    assert.equal(document.isDirty, false);
  });

  it('changes nothing when one selection is bad, and names the character and its place', async () => {
    const { document } = await openEditor('«aGk=»\n  «aGVs*G8=»');
    const { line, column, offset, message } = await fail('invalid-character', 'decode');
    assert.deepEqual([line, column, offset], [2, 7, 11]);
    assert.match(message, /"\*"/);
    assert.equal(document.isDirty, false);
  });

  it('refuses prose, blank text and a document of several payloads', async () => {
    await openEditor('‸Please read this line before you start');
    assert.equal((await run('decode')).ok, false);
    await openEditor('a«  \n»b');
    await fail('no-payload', 'decode');
    await openEditor(`‸\na { b: url(${dataUri(png(1))}); c: url(${dataUri(png(2))}) }`);
    await fail('several-payloads', 'decode');
  });

  it('says that the cursor is in no value, and not that a document of code is damaged', async () => {
    for (const [text, name] of [
      ['‸\nconst a = f(1);\n', 'a.js'],
      ['‸{\n  "a": 1\n}', 'a.json'],
    ]) {
      await openEditor(text, name);
      for (const command of ['decode', 'copyDecoded', 'export', 'editDecoded']) await fail('no-payload', command);
    }
  });

  it('names the damage in a document of Base64, also with the cursor below it', async () => {
    await openEditor('aGVsbG8gd29ybGQgaGVs*G8=\n\n‸');
    assert.equal((await fail('invalid-character', 'decode')).column, 21);
  });

  it('opens binary in the preview and leaves the document alone', async () => {
    const { document } = await openEditor(`«${base64(png())}»`);
    const { uri } = await succeed('decode');
    await until(() => activeTab()?.input?.viewType === 'base64Lens.preview');
    assert.equal(String(activeTab().input.uri), String(uri));
    assert.equal(document.isDirty, false);
  });

  it('reports damage deep in binary instead of previewing it', async () => {
    const text = base64(png(700, 700, 'noise'));
    await openEditor(`«${text.slice(0, -9)}!${text.slice(-8)}»`);
    assert.equal((await fail('invalid-character', 'decode')).offset, text.length - 9);
  });

  it('changes nothing when one of several selections is binary', async () => {
    const { document } = await openEditor(`«aGk=»\n«${base64(png())}»`);
    assert.equal((await fail('binary', 'decode')).line, 2);
    assert.equal(document.isDirty, false);
  });

  it('keeps the line ends of text that fills the document, and says when it cannot', async () => {
    assert.equal((await decoded(base64('a\r\nb'))).text, 'a\r\nb');
    const inside = await decoded(`x\n«${base64('a\r\nb')}»`);
    assert.deepEqual([inside.text, inside.codes], ['x\na\nb', ['line-ends']]);
    assert.deepEqual((await decoded(base64('a\r\nb\nc'))).codes, ['line-ends']);
  });

  it('keeps a byte order mark, so that encoding again gives the same text', async () => {
    const { text, codes } = await decoded(`«${base64('\ufeffhi')}»`);
    assert.deepEqual([text, codes], ['\ufeffhi', ['byte-order-mark']]);
    await succeed('encode');
    assert.equal(vscode.window.activeTextEditor.document.getText(), base64('\ufeffhi'));
  });

  it('follows the policy setting', async () => {
    await withSettings({ 'base64Lens.decode.policy': 'strict' }, async () => {
      await openEditor('«aGk»');
      await fail('invalid-padding', 'decode');
    });
  });

  it('does nothing to a document that is edited while it runs', async () => {
    const editor = await openEditor(`«${wrapped(base64(sentence.repeat(500)), 76)}»`);
    const decoding = run('decode');
    await editor.edit((builder) => builder.insert(new vscode.Position(0, 0), 'typed '));
    assert.equal((await decoding).code, 'source-changed');
    assert.match(editor.document.lineAt(0).text, /^typed QSBs/);
  });
});

describe('Decode As', () => {
  afterEach(closeAll);

  for (const [options, marked, expected] of [
    [{ form: 'hex' }, 'x «3q2+7w==» y', 'x deadbeef y'],
    [{ form: 'unpack' }, base64(gzipSync(base64('{"a":1}'))), '{"a":1}'],
    [{ form: 'lines' }, 'YQ\n\n  user: YWRtaW4=\n', 'a\n\n  user: admin\n'],
    [{ form: 'ordered' }, '«NL8Y»', 'abc'],
    [{ form: 'bcrypt' }, 'x «Nx68Nu» y', 'x ??>? y'],
    [{ form: 'cloudfront' }, '«Pz8-Pw__»', '??>?'],
    [{ form: 'base32' }, '«MZXW6YTBOI======»', 'foobar'],
    [{ form: 'base58' }, '«t1Zv2yaZ»', 'foobar'],
    [{ form: 'mime' }, '«aG*k=»', 'hi'],
    [{ charset: 'windows-1251' }, '«z/Do4uXy»', 'Привет'],
  ]) {
    it(`gives ${JSON.stringify(options)}`, async () => {
      assert.equal((await decoded(marked, options, 'decodeAs')).text, expected);
    });
  }

  it('points at the bad line, line by line', async () => {
    await openEditor('YQ==\nYg==\nY!==');
    const { line, column } = await fail('invalid-character', 'decodeAs', { lineByLine: true });
    assert.deepEqual([line, column], [3, 2]);
  });

  it('never inserts replacement characters', async () => {
    const { document } = await openEditor('«z/Do4uXy»');
    await fail('binary', 'decodeAs', { charset: 'utf-8' });
    assert.equal(document.isDirty, false);
  });

  it('opens a new tab with the exact text', async () => {
    const { text, uri } = await decoded(`x «${base64('a\r\nb')}»`, { form: 'text', destination: 'newTab' }, 'decodeAs');
    assert.equal(text, `x ${base64('a\r\nb')}`);
    assert.equal((await vscode.workspace.openTextDocument(uri)).getText(), 'a\r\nb');
  });

  it('refuses a gzip bomb at the editor’s limit', async () => {
    await openEditor(base64(gzipSync(Buffer.alloc(40 * 1024 * 1024, 'a b'))));
    await fail('too-large', 'decodeAs', { unpack: true });
  });
});

describe('Copy Decoded', () => {
  afterEach(closeAll);

  it('copies the text of the payload at an offset', async () => {
    const { document } = await openEditor('a: aGk=\nb: eW8=');
    await succeed('copyDecoded', { source: document.uri, offset: 12 });
    assert.equal(await vscode.env.clipboard.readText(), 'yo');
    assert.equal(document.isDirty, false);
  });

  it('unpacks only what is not text as it is', async () => {
    await decoded(`«${base64(gzipSync('packed'))}»`, undefined, 'copyDecoded');
    assert.equal(await vscode.env.clipboard.readText(), 'packed');
    await decoded(`«${base64(base64('user:password'))}»`, undefined, 'copyDecoded');
    assert.equal(await vscode.env.clipboard.readText(), base64('user:password'));
  });

  it('refuses binary', async () => {
    await openEditor(`«${base64(png())}»`);
    await fail('binary', 'copyDecoded');
  });
});
