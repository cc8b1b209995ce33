const assert = require('node:assert/strict');
const fs = require('node:fs');
const { base64, dataUri, png } = require('../../samples');
const { until } = require('../../until');

/** Runs in the extension host: previews a file that exists only in memory, and then changes it. */
async function previewVirtualFile(vscode, first, second) {
  const changes = new vscode.EventEmitter();
  const uri = vscode.Uri.parse('memory:/folder/virtual.b64');
  let content = Buffer.from(first);
  const refuse = () => Promise.reject(vscode.FileSystemError.NoPermissions());
  const files = {
    onDidChangeFile: changes.event,
    watch: () => ({ dispose() {} }),
    stat: ({ path }) => ({ type: path === uri.path ? 1 : 2, ctime: 0, mtime: content.length, size: content.length }),
    readDirectory: () => [],
    readFile: () => content,
    ...Object.fromEntries(['createDirectory', 'writeFile', 'delete', 'rename'].map((name) => [name, refuse])),
  };
  vscode.workspace.registerFileSystemProvider('memory', files, { isReadonly: true });
  vscode.commands.registerCommand('test.changeVirtualFile', () => {
    content = Buffer.from(second);
    changes.fire([{ type: vscode.FileChangeType.Changed, uri }]);
  });
  await vscode.commands.executeCommand('vscode.open', uri);
}

module.exports = (preview) => {
  const tabTypes = () =>
    preview.workbench.evaluate(({ window }) =>
      window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input.viewType ?? 'text')).join(),
    );

  it('follows a file on disk and in its editor, and says when it is gone', async () => {
    await preview.open('live.b64', base64(png(11)));
    await preview.showsImage(11);
    fs.rmSync(preview.path('live.b64'));
    await preview.shows('.placard', 'The source is gone');
    preview.write('live.b64', base64(png(12)));
    await preview.showsImage(12);

    await preview.click('Reopen as Text');
    await until(async () => (await tabTypes()) === 'text');
    await preview.page.locator('.editor-actions').getByRole('button', { name: 'Open Preview' }).click();
    await preview.showsImage(12);
    await preview.edit('live.b64', base64(png(12)), base64(png(13)));
    await preview.showsImage(13);
  });

  it('opens untitled text in a tab that needs no saving', async () => {
    await preview.workbench.evaluate(
      async ({ workspace, window, commands }, content) => {
        const { document } = await window.showTextDocument(await workspace.openTextDocument({ content }));
        await commands.executeCommand('base64Lens.preview', { source: document.uri });
      },
      base64(png(18)),
    );
    await preview.showsImage(18);
    assert.equal(await preview.page.locator('.tab.active.dirty').count(), 0);
    await preview.command('workbench.action.previousEditor');
    await preview.editor();
    await preview.command('workbench.action.revertAndCloseActiveEditor');
    await preview.shows('.placard', 'The source is gone');
  });

  it('opens a payload in a notebook’s cell', async () => {
    const cell = { cell_type: 'raw', metadata: {}, source: [`logo = "${dataUri(png(19))}"`] };
    preview.write('cells.ipynb', JSON.stringify({ cells: [cell], metadata: {}, nbformat: 4, nbformat_minor: 2 }));
    await preview.workbench.evaluate(async ({ workspace, commands, Uri }, file) => {
      const notebook = await workspace.openNotebookDocument(Uri.file(file));
      await commands.executeCommand('base64Lens.preview', { source: notebook.cellAt(0).document.uri, offset: 10 });
    }, preview.path('cells.ipynb'));
    await preview.showsImage(19);
  });

  it('opens the clipboard', async () => {
    await preview.page.locator('.editor-group-container').click();
    await preview.page.evaluate((text) => navigator.clipboard.writeText(text), dataUri(png(14)));
    await preview.workbench.runCommand('Preview Clipboard');
    await preview.showsImage(14);
    assert.equal(await preview.view.getByRole('button', { name: 'Reveal Source' }).count(), 0);
  });

  it('opens and follows a file on another file system', async () => {
    await preview.workbench.evaluate(previewVirtualFile, base64(png(15)), base64(png(150)));
    await preview.showsImage(15);
    await preview.command('test.changeVirtualFile');
    await preview.showsImage(150);
  });

  it('follows a payload in a document, when hidden and across a reload', async function () {
    const { workbench, view } = preview;
    // VS Code remembers a file's cursor, so a second try needs a new name.
    const name = `page-${this.test.currentRetry()}.txt`;
    const [first, second] = [dataUri(png(16)), dataUri(png(170))];
    preview.write(name, `// Pictures\nconst other = "${dataUri(png(9))}";\nconst logo = "${first}";\n`);
    await workbench.openFile(name);
    await preview.command('cursorMove', { to: 'down', by: 'line', value: 2 });
    await preview.command('cursorMove', { to: 'right', value: 20 });
    await preview.command('base64Lens.preview');
    await preview.showsImage(16);
    await preview.edit(name, '// Pictures', '// Two\n// pictures');
    await preview.click(/^Facts/);
    await preview.shows('dl', 'line 4');
    await preview.edit(name, first, second);
    await preview.showsImage(170);
    await preview.click('Zoom In');
    await preview.shows('.level', '125%');

    preview.write('cover.txt', 'Cover');
    await workbench.openFile('cover.txt');
    await until(async () => (await preview.page.locator('iframe.webview:visible').count()) === 0);
    await preview.command('workbench.action.closeActiveEditor');
    await preview.shows('.level', '125%');

    await preview.command('workbench.action.files.saveAll');
    // Unlike the browser's own reload, the command first stores the tabs and their state.
    const reload = ({ commands }) => void setTimeout(() => commands.executeCommand('workbench.action.reloadWindow'));
    const errorsBefore = workbench.consoleErrors.length;
    await workbench.load(() => workbench.evaluate(reload));
    // The closing workbench logs whatever work of its own it cuts short.
    const meanwhile = workbench.consoleErrors.splice(errorsBefore);
    workbench.consoleErrors.push(...meanwhile.filter((error) => !/Canceled[^]*workbench\.js\)$/.test(error)));
    await preview.showsImage(170);
    await preview.shows('.level', '125%');
    // A window that is still being restored may move the button, or take the focus back.
    await until(async () => {
      await view.getByRole('button', { name: 'Reveal Source' }).click();
      return preview.editor(({ place }) => place === '4:15', 5000).catch(() => false);
    }, 'the source to be revealed');
    await preview.edit(name, `const logo = "${second}";`, '');
    await preview.shows('.placard', `no longer in ${name}`);
  });
};
