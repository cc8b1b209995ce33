const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { openWorkbench } = require('../host');
const { unlessInBrowser } = require('../host/kind');
const { base64, dataUri, png } = require('../samples');
const { until } = require('../until');

describe('the commands, in an untrusted workspace', () => {
  let workbench;
  let page;

  before(async () => {
    workbench = await openWorkbench({ bare: true, trusted: false });
    ({ page } = workbench);
  });
  afterEach(() =>
    workbench.evaluate(async ({ commands }) => {
      await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
      await commands.executeCommand('workbench.action.closeAllEditors');
      await commands.executeCommand('notifications.clearAll');
      await commands.executeCommand('notifications.hideList');
    }),
  );
  after(() => workbench?.close());

  const inFolder = (name) => path.join(workbench.folder, name);
  const editorText = () => workbench.evaluate((vscode) => vscode.window.activeTextEditor?.document.getText());
  const becomes = (text) => until(async () => (await editorText()) === text, JSON.stringify(text));
  const rows = () => page.locator('.quick-input-list .monaco-list-row');
  const titled = (title) => page.locator('.quick-input-title', { hasText: title }).waitFor();
  const answer = async (text, name) => (await workbench.notification(text)).getByRole('button', { name }).click();

  async function open(name, content) {
    fs.writeFileSync(inFolder(name), content);
    await workbench.openFile(name);
    await page.locator('.view-line', { hasText: content.slice(0, 4) }).waitFor();
  }

  async function choose(label) {
    await rows()
      .filter({ has: page.locator('.label-name', { hasText: new RegExp(`^ ?${label}`) }) })
      .first()
      .click();
  }

  async function acceptProposal(name) {
    const input = page.locator('.quick-input-box input');
    await until(async () => (await input.inputValue()).endsWith(`/${name}`));
    // The dialog ignores the key while it is still listing the folder.
    await until(async () => {
      await page.keyboard.press('Enter');
      return input.waitFor({ state: 'hidden', timeout: 2000 }).then(
        () => true,
        () => false,
      );
    });
  }

  it('encodes and decodes from the editor’s context menu', async () => {
    await open('menu.txt', 'héllo');
    const line = page.locator('.view-line span').first();
    await workbench.chooseInContextMenu(line, 'Base64', 'Encode Whole Document');
    await becomes('aMOpbGxv');
    await workbench.chooseInContextMenu(line, 'Base64', 'Decode Selection');
    await becomes('héllo');
  });

  it('shows a sample of each form, and puts the last choice on top', async () => {
    await open('forms.txt', '??>?');
    await workbench.runCommand('Encode As...');
    await titled('Encode As');
    await rows().filter({ hasText: 'Standard' }).filter({ hasText: 'Pz8+Pw==' }).waitFor();
    await choose('URL-Safe');
    await becomes('Pz8-Pw');
    await workbench.runCommand('Encode As...');
    await titled('Encode As');
    await until(async () => /^URL-Safe\s*no padding/.test(await rows().first().innerText()));
    await page.keyboard.press('Escape');
  });

  it('offers charsets with a sample of each reading, and asks where the text goes', async () => {
    await open('legacy.txt', 'z/Do4uXyLCDs6PAhIMrg6iDk5evgPw==');
    await workbench.runCommand('Decode As...');
    await titled('Decode As');
    await choose('Another Charset');
    await titled('Decode in Charset');
    await page.keyboard.type('1251');
    await rows().filter({ hasText: 'Привет, мир!' }).click();
    await titled('Where Should');
    await choose('Replace in Place');
    await becomes('Привет, мир! Как дела?');
  });

  it('keeps decoded text out of the samples when text hovers are off', async () => {
    await open('secret.txt', base64('hunter2 $(zap)'));
    for (const shown of [true, false]) {
      await workbench.setSettings({ 'base64Lens.hover.text': shown });
      await workbench.runCommand('Decode As...');
      await titled('Decode As');
      await rows().filter({ hasText: 'Unpacked Text' }).waitFor();
      assert.equal((await page.locator('.quick-input-list').innerText()).includes('hunter2 $(zap)'), shown);
      await page.keyboard.press('Escape');
    }
    await workbench.setSettings({ 'base64Lens.hover.text': undefined });
  });

  it('names a bad character and goes there', async () => {
    await open('bad.txt', 'aGVsbG8g\nd29y*GQ=');
    await page.keyboard.press('Control+A');
    await workbench.runCommand('Decode Selection');
    await answer(/line 2, column 5: .*"\*"/, 'Go to Error');
    const selected = ({ window: { activeTextEditor: editor } }) => editor.document.getText(editor.selection);
    await until(async () => (await workbench.evaluate(selected)) === '*');
  });

  it('proposes a name from the surroundings, and the extension from the bytes', async () => {
    await open('site.css', `.logo { background: url(${dataUri(png(), 'image/gif')}) }`);
    await workbench.runCommand('Save Decoded As...');
    await acceptProposal('logo.png');
    await workbench.notification('Saved logo.png');
    assert.deepEqual(fs.readFileSync(inFolder('logo.png')), png());
  });

  it('searches one folder from Explorer’s context menu', async () => {
    fs.mkdirSync(inFolder('logs'));
    for (const name of ['logs/in.log', 'out.log'])
      fs.writeFileSync(inFolder(name), `body=${base64('a thimble in here')}\n`);
    const command = (id) => workbench.evaluate(({ commands }, id) => commands.executeCommand(id), id);
    await workbench.showExplorer();
    await command('workbench.files.action.refreshFilesExplorer');
    await workbench.chooseInContextMenu(
      page.locator('.explorer-item', { hasText: 'logs' }),
      'Search Decoded Content...',
    );
    await titled('Search Decoded Content');
    await page.keyboard.type('thimble\n');
    await page.getByText(/^1 result for “thimble”/).waitFor();
    await command('base64Lens.clearSearch');
    await command('workbench.action.closePanel');
    await command('workbench.action.closeSidebar');
  });

  it('searches from a prompt, and goes from a result to its payload', async () => {
    fs.writeFileSync(inFolder('found.log'), `first\nbody=${base64('one $(bug) haystack needle')}\n`);
    await workbench.runCommand('Search Decoded Content...');
    await titled('Search Decoded Content');
    await page.keyboard.type('NEEDLE\n');
    await page.getByText('1 result for “NEEDLE” in 1 file.').waitFor();
    await page.getByRole('treeitem', { name: 'haystack needle' }).click();
    const place = ({ window }) => window.activeTextEditor?.selection.start.line;
    await until(async () => (await workbench.evaluate(place)) === 1);
    await workbench.runCommand('Clear Search Results');
    await page.getByText('No results.').waitFor();
    await workbench.evaluate(({ commands }) => commands.executeCommand('workbench.action.closePanel'));
  });

  unlessInBrowser(it)(
    'shows progress in bytes for a job from Explorer, and leaves nothing behind on a cancel',
    async () => {
      // A hole takes no room, and is too large to finish first.
      fs.writeFileSync(inFolder('large.bin'), '');
      fs.truncateSync(inFolder('large.bin'), 40 * 1024 ** 3);
      await workbench.showExplorer();
      await workbench.evaluate(({ commands }) =>
        commands.executeCommand('workbench.files.action.refreshFilesExplorer'),
      );
      await workbench.chooseInContextMenu(
        page.locator('.explorer-item', { hasText: 'large.bin' }),
        'Base64',
        'Encode File...',
      );
      await acceptProposal('large.bin.b64');
      await answer(/iB of 40 GiB/, 'Cancel');
      await until(() => !fs.readdirSync(workbench.folder).some((name) => name.includes('.b64')));
    },
  );
});
