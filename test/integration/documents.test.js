const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const vscode = require('vscode');
const { host } = require('../host/kind');
const { base64, dataUri, png } = require('../samples');
const { startAdapter } = require('./debug-adapter');
const { activeTab, closeAll, fail, newFolder, openEditor, run, succeed, until, withSettings } = require('./support');

const secret = (password) => `kind: Secret\ndata:\n  user: ${base64('admin')} # who\n  password: ${base64(password)}\n`;
const shown = (password) => `kind: Secret\ndata:\n  user: admin # who\n  password: ${password}\n`;
const textAt = async (uri) => (await vscode.workspace.openTextDocument(uri)).getText();

describe('the decoded view', () => {
  afterEach(closeAll);

  it('has the source’s language, follows its edits, and leads to a value and its editing', async () => {
    const { document: source } = await openEditor(secret('hunter2'), 'secret.txt');
    await vscode.languages.setTextDocumentLanguage(source, 'yaml');
    const { uri } = await succeed('openDecoded');
    const view = await vscode.workspace.openTextDocument(uri);
    assert.deepEqual(
      [activeTab().label, view.languageId, view.getText()],
      ['secret (decoded).txt', 'yaml', shown('hunter2')],
    );

    const edit = new vscode.WorkspaceEdit();
    edit.replace(source.uri, new vscode.Range(0, 0, 9, 0), `# A note\n${secret('other')}`);
    await vscode.workspace.applyEdit(edit);
    await until(() => view.getText() === `# A note\n${shown('other')}`);
    const inValue = new vscode.Position(4, 14);
    const [{ targetRange }] = await vscode.commands.executeCommand('vscode.executeDefinitionProvider', uri, inValue);
    assert.equal(source.getText(targetRange), base64('other'));

    await vscode.window.showTextDocument(view, { viewColumn: 2, selection: new vscode.Range(inValue, inValue) });
    assert.equal(await textAt((await succeed('editInSource')).uri), 'other');
  });

  it('is not scanned again, and its commands act on the source’s value', async () => {
    const inner = base64('deploy:a long password');
    const text = `${secret('007')}  config: ${base64(`auth=${inner}`)}\n`;
    const { document: source } = await openEditor(text, 'secret.yaml');
    const { uri } = await succeed('openDecoded');
    const editor = await vscode.window.showTextDocument(uri, { viewColumn: 2 });
    const select = (...parts) =>
      (editor.selections = parts.map((part) => {
        const at = editor.document.getText().indexOf(part);
        return new vscode.Selection(editor.document.positionAt(at), editor.document.positionAt(at + part.length));
      }));
    const saved = async () => {
      const target = newFolder()('out');
      await succeed('export', { target });
      return String(Buffer.from(await vscode.workspace.fs.readFile(target)));
    };

    const hovers = await vscode.commands.executeCommand('vscode.executeHoverProvider', uri, new vscode.Position(2, 10));
    assert.deepEqual(
      hovers.map(({ contents }) => /Go to Source/.test(contents[0].value)),
      [true],
    );
    select('007');
    assert.equal(await saved(), '007');
    select(inner);
    assert.equal(await saved(), 'deploy:a long password');
    select('kind');
    assert.equal((await succeed('nextPayload')).line, 3);
    assert.equal(await saved(), 'admin');
    select('admin', '007');
    assert.equal(await textAt((await succeed('decode')).uri), 'admin\n007');
    assert.equal(source.getText(), text);
  });

  it('opens from the address that a release stored, whatever the default encoding', async () => {
    const source = newFolder()('secret.yaml', secret('Grüße'));
    // In the web worker host, the extension knows the file by another address than the tests do.
    const known = new URLSearchParams((await succeed('openDecoded', { source })).uri.query).get('source');
    await closeAll();
    const query = new URLSearchParams({ v: '1', source: known }).toString();
    const stored = vscode.Uri.from({ scheme: 'base64-lens-view', path: '/secret (decoded).yaml', query });
    await withSettings({ 'files.encoding': 'windows1252' }, async () => {
      const { document } = await vscode.window.showTextDocument(stored);
      assert.equal(document.getText(), shown('Grüße'));
      const editor = await vscode.window.showTextDocument(source, { viewColumn: 2 });
      await editor.edit((builder) => builder.insert(new vscode.Position(0, 0), '# A note\n'));
      await until(() => document.getText() === `# A note\n${shown('Grüße')}`);
    });
  });

  it('says why there is none, and opens no tab', async () => {
    await fail('not-found', 'openDecoded', { source: newFolder()('absent.yaml') });
    assert.equal(activeTab(), undefined);
  });

  it('is compared for two files', async () => {
    const file = newFolder();
    const files = [file('dev/secret.yaml', secret('one')), file('prod/secret.yaml', secret('two'))];
    await succeed('compareDecoded', files[0], files);
    await until(() => activeTab()?.input.modified);
    const { original, modified } = activeTab().input;
    assert.deepEqual([await textAt(original), await textAt(modified)], [shown('one'), shown('two')]);
    assert.equal(activeTab().label, 'dev/secret.yaml ↔ prod/secret.yaml (decoded)');
  });

  // Wine has no git.
  (host === 'windows' ? it.skip : it)('is compared with git’s HEAD, from Source Control', () =>
    withSettings({ 'git.enabled': true }, async () => {
      const file = newFolder();
      const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
      const resourceUri = file('secret.yaml', secret('old'));
      const deleted = file('deleted.yaml', secret('gone'));
      file('before.yaml', `# ${'A long comment. '.repeat(20)}\n${secret('moved')}`);
      const steps = [['init'], ['add', '.'], ['commit', '-m', 'Add'], ['mv', 'before.yaml', 'after.yaml']];
      for (const args of steps) execFileSync('git', [...identity, ...args], { cwd: file().fsPath, stdio: 'pipe' });
      await vscode.workspace.fs.delete(deleted);
      file('secret.yaml', secret('new'));
      await until(async () => (await vscode.commands.getCommands()).includes('git.openRepository'));
      await vscode.commands.executeCommand('git.openRepository', file().fsPath);
      const { uri, other } = await succeed('compareDecoded', { resourceUri });
      assert.deepEqual([await textAt(other), await textAt(uri)], [shown('old'), shown('new')]);
      await fail('not-found', 'compareDecoded', { source: file('untracked.yaml', secret('new')) });

      const sides = async (source) => {
        const { uri, other } = await succeed('compareDecoded', { resourceUri: source });
        return [await textAt(other), await textAt(uri)];
      };
      assert.deepEqual(await sides(deleted), [shown('gone'), '']);
      // In the web worker host, the git extension's API is out of reach.
      if (host === 'web') return fail('not-found', 'compareDecoded', { source: file('after.yaml') });
      for (const side of await sides(file('after.yaml'))) assert.ok(side.endsWith(shown('moved')));
      await until(() => activeTab().label === 'before.yaml in HEAD ↔ after.yaml (decoded)');
    }),
  );
});

describe('Search Decoded Content', () => {
  afterEach(async () => {
    await run('clearSearch');
    await closeAll();
  });
  const line = (content) => `body=${base64(content)}\n`;

  async function search(file, options) {
    const { matches, problems } = await succeed('search', { include: path.basename(file().path), ...options });
    const brief = ({ uri, line, column, text }) => [path.basename(uri.path), line, column, text].join(' ').trim();
    return [...matches, ...problems].map(brief);
  }

  it('finds text in closed and unsaved files, through layers, and honours what is excluded', async () => {
    const file = newFolder();
    file('a.log', line('nothing to see in here') + line(gzipSync('one\nThe Needle\n')));
    for (const name of ['node_modules/b.log', 'c.tmp', 'd.bak']) file(name, line('the needle is in here'));
    file('.gitignore', '*.tmp\n');
    file('e.txt', Buffer.from('\xff\xfe\0\0a\0\0\0', 'latin1'));
    const editor = await vscode.window.showTextDocument(file('f.log', ''));
    await editor.edit((builder) => builder.insert(new vscode.Position(0, 0), line('a needle, not yet saved')));
    await withSettings({ 'search.exclude': { '**/*.bak': true } }, async () => {
      const expected = ['a.log 2 6 The Needle', 'f.log 1 6 a needle, not yet saved', 'e.txt'];
      assert.deepEqual(await search(file, { query: 'needle' }), expected);
      assert.deepEqual(await search(file, { query: '^T.e N', regex: true, matchCase: true }), [expected[0], 'e.txt']);
    });
    await fail('invalid-option', 'search', { query: '(', regex: true });
  });

  it('answers while a pattern backtracks for ever, and can be stopped', async () => {
    const file = newFolder();
    file('a.log', line(`${'a'.repeat(60)} and more`));
    const endless = run('search', { query: '(a+)+$', regex: true, include: path.basename(file().path) });
    await openEditor('«a»');
    await succeed('encode');
    await run('clearSearch');
    assert.equal((await endless).code, 'cancelled');
  });
});

describe('a whole Secret', () => {
  afterEach(closeAll);

  it('moves to stringData and back, in one undo step each', async () => {
    const text = `${secret('007')}  logo: ${base64(png())}\n`;
    const { document, selection } = await openEditor(text, 'secret.yaml');
    const actions = await vscode.commands.executeCommand(
      'vscode.executeCodeActionProvider',
      document.uri,
      selection,
      'refactor',
    );
    assert.ok(actions.some(({ title }) => title.includes('to stringData')));
    await succeed('toStringData');
    const plain = `kind: Secret\ndata:\n  logo: ${base64(png())}\nstringData:\n  user: admin # who\n  password: "007"\n`;
    assert.equal(document.getText(), plain);
    await succeed('toData');
    assert.match(document.getText(), /^ {2}password: MDA3\n$/m);
    for (const before of [plain, text]) {
      await vscode.commands.executeCommand('undo');
      await until(() => document.getText() === before);
    }
  });
});

describe('a short value', () => {
  afterEach(closeAll);

  async function hoversIn(text) {
    const { document } = await openEditor(text);
    const said = async (line) => {
      const position = document.lineAt(line).range.end.translate(0, -3);
      const hovers = await vscode.commands.executeCommand('vscode.executeHoverProvider', document.uri, position);
      return hovers.flatMap(({ contents }) => contents.map(({ value }) => /user:\d+/.exec(value)?.[0] ?? '')).join('');
    };
    return Promise.all([0, 1, 2, 3].map(said));
  }

  it('has a hover where it is padded or its key says Base64, and it is text', async () => {
    const text = 'id: dXNlcjo0Mg==\nname_b64: dXNlcjo0MjQy\nref: dXNlcjo0MjQy\nsum: 3q2+7w==\n';
    assert.deepEqual(await hoversIn(text), ['user:42', 'user:4242', '', '']);
  });

  it('has one too where its key has held a payload before', async () => {
    const text = 'id: dXNlcjo0Mg==\nname_b64: dXNlcjo0MjQy\nid: dXNlcjo0MjQy\nid: 3q2+7w==\n';
    assert.deepEqual(await hoversIn(text), ['user:42', 'user:4242', 'user:4242', '']);
  });
});

// The JavaScript debugger needs Node's own sockets and pipes.
(host === 'node' ? describe : describe.skip)('a string in the debugger', () => {
  afterEach(closeAll);

  it('is previewed whole, or refused where only a part can be had', async () => {
    const image = dataUri(png(200, 200, 'noise'));
    const program = newFolder()(
      'main.js',
      `const image = ${JSON.stringify(image)};\ndebugger;\nimage.length;\n`,
    ).fsPath;
    const launch = { type: 'node', request: 'launch', name: 'Test', program, runtimeExecutable: process.execPath };
    assert.ok(await vscode.debug.startDebugging(undefined, launch));
    const { session, frameId } = await until(
      () => vscode.debug.activeStackItem?.frameId !== undefined && vscode.debug.activeStackItem,
      'a stop',
      50_000,
    );
    try {
      const { scopes } = await session.customRequest('scopes', { frameId });
      const { variables } = await session.customRequest('variables', scopes[0]);
      const variable = variables.find(({ name }) => name === 'image');
      assert.ok(variable.value.length < image.length);
      await succeed('previewVariable', { sessionId: session.id, variable });
      await until(() => activeTab().label === 'image');
      await fail('truncated', 'previewVariable', {
        sessionId: session.id,
        variable: { ...variable, evaluateName: undefined },
      });
    } finally {
      await vscode.debug.stopDebugging();
    }
  });

  for (const [context, capabilities] of [
    ['clipboard', { supportsClipboardContext: true }],
    ['watch', {}],
  ]) {
    it(`is asked for in the ${context} context alone, where the adapter declares ${JSON.stringify(capabilities)}`, async () => {
      const adapter = await startAdapter(capabilities, '"aGVsbG8g"...');
      const launch = { type: 'node', request: 'attach', name: context, debugServer: adapter.port };
      let session;
      const listener = vscode.debug.onDidStartDebugSession((started) => (session = started));
      try {
        assert.ok(await vscode.debug.startDebugging(undefined, launch));
        const { id: sessionId } = await until(() => session);
        for (const name of ['k', 'next()']) {
          const variable = { name, evaluateName: name, value: '"aGVsbG8g"...' };
          await fail('truncated', 'previewVariable', { sessionId, variable });
        }
        assert.deepEqual(adapter.evaluated, [['k', context]]);
      } finally {
        listener.dispose();
        await vscode.debug.stopDebugging(session);
        adapter.close();
      }
    });
  }
});
