const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { openWorkbench } = require('../host');
const { base64, dataUri, png, wrapped } = require('../samples');
const { until } = require('../until');

const secret = (password) => `apiVersion: v1\nkind: Secret\ndata:\n  password: ${base64(password)}\n`;

/** Runs in the extension host. VS Code backs up unsaved text in its data folder, a moment after it was typed. */
function hasBackup(vscode, text) {
  const { existsSync, readdirSync, readFileSync } = require('node:fs');
  const driver = vscode.extensions.all.find(({ extensionPath }) => extensionPath.endsWith('driver'));
  const folder = `${driver.extensionPath}/../../data/User/Backups`;
  const files = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return files.some((file) => /decoded[/\\]/.test(file) && readFileSync(`${folder}/${file}`, 'utf8').endsWith(text));
}

/** Runs in the page. VS Code sets its save actions up when it is idle, which is put off until `release` is called. */
function postponeIdleWork() {
  const { requestIdleCallback: whenIdle } = globalThis;
  const released = new Promise((resolve) => (globalThis.release = resolve));
  setTimeout(globalThis.release, 10_000);
  globalThis.requestIdleCallback = (work, options) => {
    const request = { isCancelled: false };
    void released.then(() => whenIdle((deadline) => request.isCancelled || work(deadline), options));
    return request;
  };
  globalThis.cancelIdleCallback = (request) => (request.isCancelled = true);
}

describe('editing and embedding, by keyboard and mouse', () => {
  let workbench;
  let page;
  // VS Code keeps a closed document for a while, so a repeated test needs a new name.
  let attempts = 0;

  async function newWindow() {
    await workbench?.close();
    workbench = await openWorkbench({ bare: true, settings: { 'files.insertFinalNewline': true } });
    ({ page } = workbench);
  }

  before(newWindow);
  afterEach(() =>
    workbench.evaluate(async ({ commands, window }) => {
      while (window.tabGroups.all.some(({ tabs }) => tabs.length > 0))
        await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
      await commands.executeCommand('notifications.clearAll');
      await commands.executeCommand('notifications.hideList');
    }),
  );
  after(() => workbench?.close());

  const textOf = (name) =>
    workbench.evaluate(
      ({ workspace }, end) => workspace.textDocuments.findLast(({ uri }) => uri.path.endsWith(end))?.getText(),
      `/${name}`,
    );
  const becomes = (name, text) => until(async () => (await textOf(name)) === text, `${name} to be ${text}`);
  const line = (text) => page.locator('.view-line', { hasText: text });
  const tab = (name, state = '') => page.locator(`.tab${state}`, { hasText: name });

  async function open(name, content) {
    fs.writeFileSync(path.join(workbench.folder, name), content);
    await workbench.openFile(name);
    await tab(name, '.active').waitFor();
    await page.locator('.editor-instance .view-lines').click();
  }

  /** Leaves the cursor at the end of the decoded value. */
  async function editSecret(name, value) {
    await open(name, secret(value));
    await page.keyboard.press('ArrowLeft');
    await workbench.runCommand('Edit Decoded');
    await line(value).click();
  }

  async function typeAndSave(text) {
    await page.keyboard.type(text);
    await tab('password.txt', '.dirty').waitFor();
    await page.keyboard.press('Control+S');
  }

  async function savesAsTyped() {
    const name = `typed-${++attempts}.yaml`;
    await editSecret(name, 'hunter2');
    await page.locator('.monaco-breadcrumbs', { hasText: /typed-\d+\.yaml.*password\.txt/ }).waitFor();
    await typeAndSave('!');
    await becomes(name, secret('hunter2!'));
    await becomes(`${name}/password.txt`, 'hunter2!');
    await tab('password.txt', ':not(.dirty)').waitFor();

    await typeAndSave('\n');
    await becomes(name, secret('hunter2!\n'));
    const warning = await workbench.notification('now ends with a line end');
    await warning.getByRole('button', { name: 'Remove It' }).click();
    await becomes(name, secret('hunter2!'));
  }

  it('saves by keyboard with no line end, and tells of one that is typed', savesAsTyped);

  it('shows an end that was guessed before it overwrites it', async () => {
    const name = `letter-${++attempts}.txt`;
    const letter = (text) => `Here it is:\n\n${wrapped(base64(text), 60)}\n\nThanks\n`;
    const text = 'A note that is long enough to fill three lines of Base64, and that has some more words after that.';
    await open(name, letter(text));
    await workbench.evaluate(({ commands }) => commands.executeCommand('base64Lens.editDecoded', { offset: 20 }));
    await line('A note that').click();
    await page.keyboard.press('Control+End');
    await page.keyboard.type('!');
    const save = async (button) => {
      await page.keyboard.press('Control+S');
      const dialog = page.locator('.monaco-dialog-box', { hasText: `Replace lines 3 to 5 of ${name}?` });
      await dialog.getByText(base64(text).slice(120)).waitFor();
      assert.equal(await textOf(name), letter(text));
      await dialog.getByRole('button', { name: button }).click();
    };
    await save('Cancel');
    await workbench.notification('was not replaced');
    await line('A note that').click();
    await save('Replace');
    await becomes(name, letter(`${text}!`));
  });

  it('says why a save failed', async () => {
    await editSecret('conflict.yaml', 'hunter2');
    await page.keyboard.type('!');
    await line('password:').click();
    await page.keyboard.press('Control+Shift+K');
    await line('hunter2!').click();
    await page.keyboard.press('Control+S');
    await workbench.notification('The payload is no longer in conflict.yaml');
    await tab('password.txt', '.dirty').waitFor();
  });

  it('goes on after a reload, with its unsaved text', async () => {
    const name = `reload-${++attempts}.yaml`;
    await editSecret(name, 'café');
    await typeAndSave('1');
    await becomes(name, secret('café1'));
    await becomes(`${name}/password.txt`, 'café1');
    await workbench.evaluate(
      ({ workspace }, end) => workspace.textDocuments.find(({ uri }) => uri.path.endsWith(end)).save(),
      name,
    );
    await page.keyboard.type('2');
    await tab('password.txt', '.dirty').waitFor();
    await until(() => workbench.evaluate(hasBackup, 'café12'));
    // Unlike the browser's own reload, this one waits for VS Code to store its state.
    await workbench.load(() => workbench.runCommand('Reload Window'));
    await line('café12').click();
    await typeAndSave('3');
    await becomes(name, secret('café123'));
  });

  it('brings the decoded view back after a reload, and it still follows its source', async () => {
    const name = `view-${++attempts}.yaml`;
    await open(name, secret('hunter2'));
    await workbench.runCommand('Open Decoded View');
    await line('password: hunter2').waitFor();
    await workbench.load(() => workbench.runCommand('Reload Window'));
    await line('password: hunter2').waitFor();
    await line('apiVersion').first().click();
    await page.keyboard.press('End');
    await page.keyboard.type('beta');
    await until(async () => (await line('apiVersion: v1beta').count()) === 2, 'the view to follow');
  });

  describe('an image', () => {
    const image = png(2);

    async function chooseDataUri() {
      await page.locator('.post-edit-widget').click();
      await page.locator('.action-widget').getByText('Insert as data URI').waitFor();
      await page.keyboard.press('ArrowUp');
      await page.keyboard.press('Enter');
    }

    async function paste() {
      await page.evaluate(
        (bytes) => {
          const blob = new Blob([new Uint8Array(bytes)], { type: 'image/png' });
          return navigator.clipboard.write([new ClipboardItem({ 'image/png': blob })]);
        },
        [...image],
      );
      await page.keyboard.press('Control+V');
      await page.locator('.post-edit-widget').waitFor();
    }

    it('shows in the image preview, and follows its source', async () => {
      await open('dot.txt', dataUri(png(40)));
      await workbench.runCommand('Edit Decoded');
      const isDrawn = async (width) => {
        const drawn = workbench.webview().locator('.container img');
        return (await drawn.evaluate((element) => element.naturalWidth).catch(() => 0)) === width;
      };
      await until(() => isDrawn(40));
      fs.writeFileSync(path.join(workbench.folder, 'larger.png'), png(60));
      await workbench.evaluate(({ commands }) =>
        commands.executeCommand('base64Lens.replaceWithFile', { source: 'dot.txt', offset: 0, file: 'larger.png' }),
      );
      await until(() => isDrawn(60));
    });

    it('is pasted as a data URI only by choice', async () => {
      const text = '\tkeep\n    these\n  lines';
      await open('paste.less', text);
      await page.keyboard.press('Control+Home');
      await page.keyboard.press('ArrowRight');
      await page.keyboard.press('Control+Shift+End');
      await paste();
      assert.equal(await textOf('paste.less'), text);
      await chooseDataUri();
      await until(async () => /^\turl\("data:image\/png;base64,iVBOR[\w+/=]+"\)$/.test(await textOf('paste.less')));
    });

    it('moves to a file from the Refactor menu, under a proposed name', async () => {
      await open('move.txt', `![dot](${dataUri(image)})`);
      await page.keyboard.press('ArrowLeft');
      await workbench.runCommand('Refactor...');
      await page.locator('.action-widget').getByText('Move data URI to a file').waitFor();
      await page.keyboard.press('Enter');
      const input = page.locator('.quick-input-box input');
      await until(async () => (await input.inputValue()).endsWith('/dot.png'));
      await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
      await becomes('move.txt', '![dot](dot.png)');
      assert.deepEqual(fs.readFileSync(path.join(workbench.folder, 'dot.png')), image);
    });

    it('is left to Markdown’s own paste by default', async () => {
      await open('paste.md', '');
      // Markdown's own choice comes once its language server has started.
      await until(async () => {
        await paste();
        await page.locator('.post-edit-widget').click();
        await page.locator('.action-widget').getByText('Insert as data URI').waitFor();
        const isOffered = await page.locator('.action-widget').getByText('Markdown Image').isVisible();
        await page.keyboard.press('Escape');
        if (isOffered) return true;
        await page.keyboard.press('Escape');
        await page.locator('.post-edit-widget').waitFor({ state: 'hidden' });
      });
      await becomes('paste.md', '![alt text](image.png)');
      await chooseDataUri();
      await until(async () => /^!\[image\]\(data:image\/png;base64,iVBOR[\w+/=]+\)$/.test(await textOf('paste.md')));
    });

    it('is dropped from Explorer as a data URI only by choice', async () => {
      fs.writeFileSync(path.join(workbench.folder, 'a-dot.png'), image);
      await workbench.showExplorer();
      await open('drop.html', '');
      await workbench.runCommand('Refresh Explorer');
      await page.locator('.explorer-item', { hasText: 'a-dot.png' }).hover();
      await page.mouse.down();
      const { x, y } = await page.locator('.editor-instance .view-line').boundingBox();
      await page.mouse.move(x + 100, y + 100, { steps: 3 });
      await page.keyboard.down('Shift');
      await page.mouse.move(x + 50, y + 10, { steps: 5 });
      await page.mouse.up();
      await page.keyboard.up('Shift');
      await until(async () => (await textOf('drop.html')).endsWith('a-dot.png'));
      await chooseDataUri();
      await becomes('drop.html', `<img src="${dataUri(image)}" alt="a-dot">`);
    });
  });

  describe('in a window that was slow to start, where save actions run last', () => {
    it('adds no line end', async () => {
      await newWindow();
      await page.addInitScript(postponeIdleWork);
      await workbench.reload();
      await page.evaluate(() => globalThis.release());
      await open(`plain-${++attempts}.txt`, 'text');
      await until(async () => {
        await page.keyboard.press('Control+S');
        return (await textOf(`plain-${attempts}.txt`)) === 'text\n';
      });
      await savesAsTyped();
    });
  });
});
