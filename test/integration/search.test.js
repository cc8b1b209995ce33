// Which files Search Decoded Content covers, and where its results lead after a change.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const vscode = require('vscode');
const { base64 } = require('../samples');
const { closeAll, newFolder, run, succeed, until, withSettings } = require('./support');

const line = (content, key = 'body') => `${key}=${base64(content)}\n`;
const needle = (which, key) => line(`the needle, which is ${which}`, key);

describe('a search of decoded content', () => {
  afterEach(async () => {
    await run('clearSearch');
    await closeAll();
  });

  function folderWith(names) {
    const file = newFolder();
    for (const name of names) file(name, needle('here'));
    return file;
  }

  const namesIn = (file, { matches }) => matches.map(({ uri }) => uri.path.slice(file().path.length + 1));
  const search = (source) => succeed('search', { query: 'needle', source });

  it('covers only the chosen folders and files, each once, even those that are ignored', async () => {
    const file = folderWith(['a/1', 'a/2.tmp', 'a/3', 'b/4', 'c.tmp', 'node_modules/d/5']);
    file('.gitignore', '*.tmp\n');
    const found = await search(['a', 'a/1', 'c.tmp', 'node_modules/d'].map((name) => file(name)));
    assert.deepEqual(namesIn(file, found), ['a/1', 'a/3', 'c.tmp', 'node_modules/d/5']);
  });

  it('reads the settings’ globs and the ignore files as VS Code does', async () => {
    const file = folderWith(['(auth)/a', 'auth/b', 'c.js', 'c.ts', 'd.js', 'sub/e', 'sub/f', 'sub/g', 'sub/h']);
    file('.rgignore', '!f\n');
    file('.ignore', 'e\nf\n!g\n');
    file('sub/.gitignore', '!e\ng\nh\n');
    const exclude = { '': true, '!none': true, '**/(auth)': true, '**/*.js': { when: '$(basename).ts' } };
    const kept = ['auth/b', 'c.ts', 'd.js'];
    await withSettings({ 'search.exclude': exclude }, async () => {
      assert.deepEqual(namesIn(file, await search(file())), [...kept, 'sub/f', 'sub/g']);
      await withSettings({ 'search.useIgnoreFiles': false }, async () =>
        assert.deepEqual(namesIn(file, await search(file())), [...kept, 'sub/e', 'sub/f', 'sub/g', 'sub/h']),
      );
    });
  });

  it('reads ignore files above its folder only with search.useParentIgnoreFiles', async () => {
    const outside = fs.mkdtempSync(path.join(os.tmpdir(), 'base64-lens-'));
    try {
      const file = (name = '') => vscode.Uri.file(path.join(outside, 'app', name));
      fs.mkdirSync(file().fsPath);
      fs.mkdirSync(file('../.git').fsPath);
      for (const name of ['../.git/HEAD', '../.gitignore']) fs.writeFileSync(file(name).fsPath, 'a\n');
      for (const name of ['a', 'b']) fs.writeFileSync(file(name).fsPath, needle('here'));
      assert.deepEqual(namesIn(file, await search(file().fsPath)), ['a', 'b']);
      await withSettings({ 'search.useParentIgnoreFiles': true }, async () =>
        assert.deepEqual(namesIn(file, await search(file().fsPath)), ['b']),
      );
    } finally {
      fs.rmSync(outside, { recursive: true });
    }
  });

  /** Does what a click on the result does, and waits for the cursor to be at the place. */
  async function leadsTo({ uri, ...result }, line, column) {
    await run('openSearchResult', uri, result);
    const isThere = ({ selection: { start } }) => start.line === line - 1 && start.character === column - 1;
    await until(() => vscode.window.activeTextEditor && isThere(vscode.window.activeTextEditor), `line ${line}`);
  }

  it('leads to a payload of a closed file that has changed, and not to one that is gone', async () => {
    const file = newFolder();
    const { matches } = await search(file('a.log', needle('gone') + needle('twice') + needle('twice')));
    file('a.log', `${needle('new')}\n${needle('twice')}  ${needle('twice')}`);
    await leadsTo(matches[2], 4, 8);
    await closeAll();
    assert.equal((await run('openSearchResult', file('a.log'), matches[0])).code, 'not-found');
  });

  it('tells two keys with the same value apart', async () => {
    const file = newFolder();
    const keys = (...names) => names.map((name) => needle('shared', name)).join('');
    const { matches } = await search(file('a.env', keys('A', 'B')));
    file('a.env', keys('NEW', 'A', 'B'));
    await leadsTo(matches[1], 3, 3);
  });

  it('leads to a payload of an open file after edits above it, and after they are thrown away', async () => {
    const uri = newFolder()('a.log', needle('twice') + needle('twice'));
    const editor = await vscode.window.showTextDocument(uri);
    const { matches } = await search(uri);
    await editor.edit((builder) => builder.insert(new vscode.Position(0, 0), `\n\n${needle('twice')}`));
    await leadsTo({ ...matches[1], line: 5 }, 5, 6);
    await closeAll();
    await leadsTo(matches[1], 2, 6);
  });
});
