const assert = require('node:assert/strict');
const { base64, png } = require('../samples');
const { closeAll, fail, openEditor, succeed } = require('./support');

describe('moving a Secret’s values', () => {
  afterEach(closeAll);

  it('gives what stayed, why and where, and then the same text again', async () => {
    const text = `kind: Secret\ndata:\n  a: YQ== # first\n  logo: ${base64(png())}\n  url: ${base64('${URL}')}\n  z: eg==\n`;
    const { document } = await openEditor(text, 'secret.yaml');
    const { moved, replaced, stayed } = await succeed('toStringData');
    assert.deepEqual([moved, replaced], [['a', 'z'], []]);
    assert.deepEqual(stayed, [
      { key: 'logo', reason: 'binary', line: 6, column: 3 },
      { key: 'url', reason: 'decodes-to-placeholder', line: 7, column: 3 },
    ]);
    assert.deepEqual((await succeed('toData')).stayed, []);
    assert.equal(document.getText(), text);
  });

  it('moves nothing beside a damaged value, and names its key and place', async () => {
    const text = 'kind: Secret\ndata:\n  a: Y*Q=\n  b: Yg==\n';
    const { document } = await openEditor(text, 'secret.yaml');
    const { line, message } = await fail('invalid-character', 'toStringData');
    assert.deepEqual([line, message.includes('"a"'), document.getText()], [3, true, text]);
  });
});
