const assert = require('node:assert/strict');
const vscode = require('vscode');
const { unlessInBrowser } = require('../host/kind');
const surface = require('../surface');

describe('the extension', () => {
  it('registers every public command', async () => {
    const registered = await vscode.commands.getCommands();
    assert.deepEqual(
      surface.commands.filter((name) => !registered.includes(`base64Lens.${name}`)),
      [],
    );
  });

  unlessInBrowser(it)('hands the library to other extensions', async () => {
    const library = await vscode.extensions.getExtension('base64-lens.base64-lens').activate();
    assert.deepEqual(Object.keys(library).sort(), surface.libraryExports);
    assert.equal(library.encode('héllo'), 'aMOpbGxv');
  });
});
