const path = require('node:path');
const { until } = require('../until');
const { withDeadline } = require('./deadline');
const { listenForDriver } = require('./remote');
const { startSession } = require('./session');

/** A running VS Code, driven through its page and through its API. */
class Workbench {
  #session;
  #driver;

  constructor(session, driver) {
    this.#session = session;
    this.#driver = driver;
    this.page = session.page;
    this.folder = session.folder;
    /** The errors in the console of the page and its webviews, less VS Code's own known ones. */
    this.consoleErrors = session.consoleErrors;
  }

  /**
   * Calls `action(vscode, ...args)` in the extension host. It travels as source text, so it sees `require` but none of
   * the caller's variables; its arguments and its result travel as JSON.
   */
  evaluate(action, ...args) {
    return Promise.race([this.#driver.call(action, args), this.#session.failure]);
  }

  /** Opens a file of the workspace in its default editor, and gives it the focus. */
  async openFile(name) {
    await this.evaluate(
      (vscode, file) => vscode.commands.executeCommand('vscode.open', vscode.Uri.file(file), { preview: false }),
      path.resolve(this.folder, name),
    );
  }

  async showExplorer() {
    await this.evaluate(({ commands }) => commands.executeCommand('workbench.view.explorer'));
  }

  /** Closes every tab, and throws away unsaved changes. */
  async closeAll() {
    await this.evaluate(async ({ commands, window }) => {
      for (let tabs; (tabs = window.tabGroups.all.flatMap((group) => group.tabs)).length > 0;) {
        const command = tabs.some((tab) => tab.isDirty) ? 'revertAndCloseActiveEditor' : 'closeAllEditors';
        await commands.executeCommand(`workbench.action.${command}`);
      }
    });
  }

  /** Picks a command in the palette by its title, with or without its category. Does not wait for it to finish. */
  async runCommand(title) {
    await this.evaluate(
      (vscode, text) => vscode.commands.executeCommand('workbench.action.quickOpen', text),
      `>${title}`,
    );
    const exactly = new RegExp(`^(.+: )?${title.replace(/[^\w\s]/g, '\\$&')}$`);
    await this.page.locator('.quick-input-list .label-name').filter({ hasText: exactly }).first().click();
  }

  /** Right-clicks an element, and follows the labels through its menu and submenus. */
  async chooseInContextMenu(locator, ...labels) {
    await locator.click({ button: 'right' });
    for (const name of labels) {
      const item = this.page.locator('.monaco-menu').getByRole('menuitem', { name }).last();
      // A menu ignores the mouse for its first moments, so that the click that opened it picks nothing.
      await item.click({ delay: 200 });
    }
  }

  /** Waits for a notification, in the notification centre: newer versions show no toasts to a test driver. */
  async notification(text) {
    const item = this.page.locator('.notifications-center .notification-list-item', { hasText: text });
    // The centre hides again when an editor takes the focus.
    await until(async () => {
      await this.evaluate((vscode) => vscode.commands.executeCommand('notifications.showList'));
      return (await item.count()) > 0 && item.first().isVisible();
    }, `the notification ${text}`);
    return item;
  }

  /** Changes user settings, and resolves once they are in force. `undefined` resets one. */
  async setSettings(settings) {
    await this.evaluate(
      async (vscode, keys, values) => {
        for (const key of keys) await vscode.workspace.getConfiguration().update(key, values[key], true);
      },
      Object.keys(settings),
      settings,
    );
  }

  /** Switches to a colour theme by the name in the theme picker, such as "Light Modern", and waits until it shows. */
  async setTheme(name) {
    const themes = await this.evaluate((vscode) =>
      vscode.extensions.all.flatMap((extension) => extension.packageJSON.contributes?.themes ?? []),
    );
    const theme = themes.find(({ id, label }) => [id, label, `Default ${label}`].includes(name));
    if (!theme) throw new Error(`No theme "${name}". Choose from ${themes.map(({ label }) => label).join(', ')}.`);
    await this.setSettings({ 'workbench.colorTheme': theme.id ?? theme.label });
    const className = path.posix.normalize(theme.path).replace(/[^\w-]/g, '-');
    await this.page.locator(`.monaco-workbench[class*="${className}"]`).waitFor();
  }

  /** The document inside the visible webview, as a frame locator. */
  webview() {
    return this.page.locator('iframe.webview:visible').contentFrame().frameLocator('#active-frame');
  }

  /** Reloads the window, which starts a new extension host. */
  reload() {
    return this.load(() => this.page.reload());
  }

  async load(navigate) {
    const ready = Promise.all([this.#driver.nextConnection(), navigate()]);
    await withDeadline(Promise.race([ready, this.#session.failure]), 120_000, 'The workbench did not open');
  }

  /** Ends the browser and the server. Rejects if an extension failed to activate or something crashed meanwhile. */
  close() {
    return this.#session.close().finally(() => this.#driver.close());
  }
}

/**
 * Opens a real VS Code, with this checkout's build as the extension.
 *
 * @param {object} [options]
 * @param {string} [options.version] By default $VSCODE_TEST_VERSION, or else the newest.
 * @param {string} [options.folder] The workspace. By default an empty temporary folder.
 * @param {string} [options.host] `node` or `web`. By default $TEST_HOST, or else `node`.
 * @param {object} [options.settings]
 * @param {boolean} [options.bare] Leaves out the side bar, and the parts of the window that no test looks at.
 * @param {string} [options.vsix] A package to install, instead of loading the checkout.
 * @param {boolean} [options.trusted] False opens the folder in Restricted Mode.
 * @param {object} [options.env] Further environment variables for the extension host.
 * @param {{ width: number, height: number }} [options.viewport]
 * @param {number} [options.deviceScaleFactor]
 */
async function openWorkbench(options = {}) {
  const driver = await listenForDriver();
  const env = { ...options.env, ...driver.env };
  const session = await startSession({ ...options, env, extensions: [driver.extension] });
  const workbench = new Workbench(session, driver);
  try {
    await workbench.load(session.open);
    if (options.bare)
      await workbench.evaluate(({ commands }) => commands.executeCommand('workbench.action.closeSidebar'));
  } catch (error) {
    await workbench.close();
    throw error;
  }
  return workbench;
}

module.exports = { openWorkbench };
