// Where the `yaml` library is more forgiving than kubectl or PyYAML, the text itself is the test.
const assert = require('node:assert/strict');
const { reveal } = require('../../../src/documents/reveal');
const { sourceOf } = require('../../reading');
const { base64 } = require('../../samples');

/** The decoded view of a Secret's `data`, where @ stands for the value. */
async function shown(value, data) {
  const top = 'kind: Secret\ndata:';
  let view = '';
  for await (const piece of reveal(await sourceOf(top + data.replace('@', base64(value)), undefined, 'a.yaml')))
    view += piece;
  return view.slice(top.length);
}

describe('a YAML scalar in the decoded view', () => {
  it('is quoted where Kubernetes would read a number', async () => {
    for (const value of ['1e1_0', '0_x1F', '0b+1'])
      assert.equal(await shown(value, '\n  a: @\n'), `\n  a: "${value}"\n`);
    assert.equal(await shown('a_1', '\n  a: @\n'), '\n  a: a_1\n');
  });

  it('is quoted for a question mark only in braces', async () => {
    assert.equal(await shown('why?', ' {a: @}\n'), ' {a: "why?"}\n');
    assert.equal(await shown('why?', '\n  a: @\n'), '\n  a: why?\n');
  });

  it('ends its last line at the end of the file, where the text does', async () => {
    assert.equal(await shown('x\ny\n', '\n  a: @'), '\n  a: |\n    x\n    y\n');
    assert.equal(await shown('x\ny', '\n  a: @'), '\n  a: |-\n    x\n    y');
  });

  it('is no block above spaces, a tab or a comment that a block would take in', async () => {
    for (const below of ['\n      \n', '\n\t\n', '\n    # why\n'])
      assert.equal(await shown('x\ny\n', `\n  a: @${below}`), `\n  a: "x\\ny\\n"${below}`);
  });
});
