const fs = require('node:fs');
const path = require('node:path');
const { until } = require('../../until');

/** Works the preview as a user does. */
class PreviewDriver {
  attach(workbench) {
    this.workbench = workbench;
    this.page = workbench.page;
    this.view = workbench.webview();
  }

  path(name) {
    return path.join(this.workbench.folder, name);
  }

  write(name, content) {
    fs.writeFileSync(this.path(name), content);
  }

  command(...call) {
    return this.workbench.evaluate(
      async (vscode, ...args) => void (await vscode.commands.executeCommand(...args)),
      ...call,
    );
  }

  /** As from Explorer: a Base64 file by a click, any other by Open With. */
  async open(name, content) {
    if (content !== undefined) this.write(name, content);
    if (name.endsWith('.b64')) await this.workbench.openFile(name);
    else {
      await this.workbench.evaluate(async ({ commands, Uri }, file) => {
        await commands.executeCommand('vscode.openWith', Uri.file(file), 'base64Lens.previewAny');
      }, this.path(name));
    }
    await this.view.locator('.screen').waitFor();
  }

  async closeAll() {
    for (const name of ['workbench.action.closeQuickOpen', 'notifications.clearAll', 'notifications.hideList']) {
      await this.command(name);
    }
    await this.workbench.closeAll();
    await until(async () => (await this.page.locator('iframe.webview').count()) === 0);
  }

  click(name, role = 'button') {
    return this.view.getByRole(role, { name }).click();
  }

  shows(selector, hasText) {
    return this.view.locator(selector, { hasText }).first().waitFor();
  }

  showsImage(width) {
    return this.shows(`.picture img[alt*="${width} by"]`);
  }

  /** Accepts the name that the save dialog proposes, which must be `name`, and resolves to what was written. */
  async acceptSave(name) {
    const input = this.page.locator('.quick-input-box input');
    await until(async () => (await input.inputValue()).endsWith(`/${name}`), `a dialog that proposes ${name}`);
    await this.page.getByRole('button', { name: 'OK' }).click();
    // For the web worker host, VS Code makes the file first, and fills it afterwards.
    await until(() => fs.statSync(this.path(name), { throwIfNoEntry: false })?.size > 0);
    return fs.readFileSync(this.path(name));
  }

  async clipboardBecomes(text) {
    const read = () => this.page.evaluate(() => navigator.clipboard.readText());
    await until(async () => (await read()) === text, `${text.slice(0, 80)} on the clipboard`);
  }

  /** The active text editor, once `isWanted` accepts it. */
  editor(isWanted = () => true, timeout = undefined) {
    return until(
      async () => {
        const state = await this.workbench.evaluate(({ window: { activeTextEditor: editor } }) => {
          if (!editor) return undefined;
          const { line, character } = editor.selection.start;
          const { languageId } = editor.document;
          return { text: editor.document.getText(), languageId, place: `${line + 1}:${character + 1}` };
        });
        return state && isWanted(state) && state;
      },
      String(isWanted),
      timeout,
    );
  }

  /** Replaces the first occurrence of some text in a document, without saving. */
  edit(name, from, to) {
    const change = async ({ workspace, Range, WorkspaceEdit }, file, from, to) => {
      const document = await workspace.openTextDocument(file);
      const start = document.getText().indexOf(from);
      const edit = new WorkspaceEdit();
      edit.replace(document.uri, new Range(document.positionAt(start), document.positionAt(start + from.length)), to);
      await workspace.applyEdit(edit);
    };
    return this.workbench.evaluate(change, this.path(name), from, to);
  }
}

module.exports = { PreviewDriver };
