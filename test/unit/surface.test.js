const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { contributes } = require('../../package.json');
const library = require('../../src');
const { parseCall } = require('../../src/cli/arguments');
const surface = require('../surface');

const full = (names) => names.map((name) => `base64Lens.${name}`);
const read = (file) => fs.readFileSync(path.join(__dirname, '..', '..', file), 'utf8');

describe('the public surface', () => {
  it('has its commands', () => {
    assert.deepEqual(contributes.commands.map(({ command }) => command).sort(), full(surface.commands));
  });

  it('has its settings', () => {
    assert.deepEqual(Object.keys(contributes.configuration.properties).sort(), full(surface.settings));
  });

  it('has its editors', () => {
    assert.deepEqual(contributes.customEditors.map(({ viewType }) => viewType).sort(), full(surface.viewTypes));
  });

  it('has no menu item that depends on the cursor, which a right click moves too late', () => {
    assert.doesNotMatch(JSON.stringify(contributes.menus), /base64Lens\.at[A-Z]/);
  });

  it('has its exports', () => assert.deepEqual(Object.keys(library).sort(), surface.libraryExports));

  it('has its flags', () => {
    for (const line of surface.commandLines) assert.equal(parseCall(line.split(' ')).command, line.split(' ')[0]);
    assert.deepEqual([parseCall(['--help']), parseCall(['--version'])], [{ command: 'help' }, { command: 'version' }]);
  });

  it('is in the manual', () => {
    const manual = read('docs/commands.md');
    const missing = [...surface.commands, ...surface.settings].filter((name) => !manual.includes(`\`${name}\``));
    assert.deepEqual(missing, []);
  });
});
