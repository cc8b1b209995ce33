const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { unlessInBrowser } = require('../host/kind');
const { base64, dataUri, png } = require('../samples');
const { fail, succeed } = require('./support');

const NOBODY = 65534;
const isRoot = process.geteuid?.() === 0;

/** No mode binds root, so the extension host is another user for as long as the action runs. */
async function asPlainUser(action) {
  if (isRoot) process.seteuid(NOBODY);
  try {
    return await action();
  } finally {
    if (isRoot) process.seteuid(0);
  }
}

unlessInBrowser(describe)('a file job without permission', () => {
  let folder, source, out, target;

  before(async function () {
    // Windows has no such modes, and a container may know no user but root.
    if (process.platform === 'win32' || !(await asPlainUser(() => true).catch(() => false))) this.skip();
  });

  beforeEach(async () => {
    // The workspace, and the user's own temporary folder, may be closed to other users.
    folder = fs.mkdtempSync('/tmp/base64-lens-');
    [source, out, target] = ['in.txt', 'out', 'out/old'].map((name) => path.join(folder, name));
    fs.writeFileSync(source, dataUri(png()));
    // What the extension loads on first use is loaded while it may still read its own files.
    await succeed('extractAll', { source, target: path.join(folder, 'first') });
    fs.mkdirSync(out);
    fs.writeFileSync(target, 'precious');
    for (const each of [folder, source, out, target]) fs.chmodSync(each, 0o777);
  });

  afterEach(() => {
    fs.chmodSync(out, 0o777);
    fs.rmSync(folder, { recursive: true });
  });

  async function refusal(name, options) {
    const { message } = await asPlainUser(() => fail('no-permission', name, { source, overwrite: true, ...options }));
    assert.deepEqual([fs.readdirSync(out), fs.readFileSync(target, 'utf8')], [['old'], 'precious']);
    return message;
  }

  it('names the source that it may not read, and loses nothing', async () => {
    fs.chmodSync(source, 0o200);
    const expected = `Cannot read ${source}: permission is denied.`;
    for (const name of ['encodeFile', 'decodeFile']) assert.equal(await refusal(name, { target }), expected);
    assert.equal(await refusal('extractAll', { target: out }), expected);
  });

  it('names the target that it may not write, and loses nothing', async () => {
    fs.chmodSync(out, 0o555);
    const expected = (file) => `Cannot write ${file}: permission is denied.`;
    for (const name of ['encodeFile', 'decodeFile']) assert.equal(await refusal(name, { target }), expected(target));
    assert.equal(await refusal('extractAll', { target: out }), expected(path.join(out, 'payload.png')));
  });

  it('succeeds for the same user once the modes allow it', async () => {
    await asPlainUser(() => succeed('encodeFile', { source, target, overwrite: true }));
    assert.equal(fs.readFileSync(target, 'utf8'), base64(dataUri(png())));
  });
});
