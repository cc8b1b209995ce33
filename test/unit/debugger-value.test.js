// The values are spelled as GDB 17, debugpy 1.8 and the JavaScript debugger spell them.
const assert = require('node:assert/strict');
const { wholeValue } = require('../../src/commands/debugger-value');

const digits = 'aGVsbG8gd29ybGQg'.repeat(20);
const cutInMiddle = `'${digits.slice(0, 64)}...${digits.slice(-32)}'`;

/** Resolves to the text or the error's code, and to what the debugger was asked. */
async function read(value, { expression = 'n', canCopy = false, answer = value } = {}) {
  const asked = [];
  const evaluate = async (...request) => (asked.push(request), answer ?? undefined);
  const text = await wholeValue({ value, expression }, { canCopy, evaluate }).catch(({ code }) => code);
  return { text, asked };
}

describe('a value in a debugger', () => {
  it('is not evaluated where it is shown whole', async () => {
    assert.deepEqual(await read('"aGk="', { canCopy: true }), { text: '"aGk="', asked: [] });
  });

  it('is asked for as for the clipboard where the debugger has that context, and else as a watch', async () => {
    const answer = `'${digits}'`;
    assert.deepEqual(await read(cutInMiddle, { answer, canCopy: true }), { text: answer, asked: [['n', 'clipboard']] });
    assert.deepEqual(await read(cutInMiddle, { answer }), { text: answer, asked: [['n', 'watch']] });
  });

  it('is asked for where it is long, since a cut may have no mark', async () => {
    const answer = `"${digits}"`;
    assert.equal((await read(`"${digits.slice(0, 128)}"`, { answer, canCopy: true })).text, answer);
  });

  it('is asked for by a path of names and indexes', async () => {
    const paths = ['größe', 'this.#a?.b', `d['a (b)'][0]["c=d"]`, '(*p)->body', 'ns::a', '$_POST', '@a', 'v.(data)'];
    for (const expression of paths) assert.equal((await read(cutInMiddle, { expression })).asked.length, 1, expression);
  });

  it('is never asked for by an expression that could change the program', async () => {
    const calls = ['next()', 'a.pop().b', 'f (1)', '(*f)(1)', 'f[0](1)', 'f?.()', 'f`a`', 'a["#{pop}"]', `a['']+f['']`];
    for (const expression of [...calls, 'a[i++]', '--p', 'a = b', 'a=b', 'delete a.b', '-exec kill', 'a;k'])
      assert.deepEqual(await read(cutInMiddle, { expression }), { text: 'truncated', asked: [] }, expression);
    assert.deepEqual(await read(`"${digits}"`, { expression: 'next()' }), { text: `"${digits}"`, asked: [] });
  });

  it('is refused where only a part can be had', async () => {
    const marked = [
      `"${digits}"...`,
      `"aGVs", 'A' <repeats 200 times>...`,
      `"${digits}...+3488 more"`,
      'aGk<truncated>',
    ];
    for (const value of marked)
      for (const canCopy of [true, false]) assert.equal((await read(value, { canCopy })).text, 'truncated', value);
    for (const value of [cutInMiddle, `'${digits}…'`, '<bytearray, len() = 200000>']) {
      assert.equal((await read(value)).text, 'truncated', value);
      assert.equal((await read(value, { canCopy: true, answer: null })).text, 'truncated', value);
    }
  });

  it('is not taken from another variable of the same name', async () => {
    assert.equal((await read(cutInMiddle, { canCopy: true, answer: `'b3RoZXI='` })).text, 'truncated');
    assert.equal((await read(`'${digits}'`, { canCopy: true, answer: `'b3RoZXI='` })).text, `'${digits}'`);
  });

  it('may hold an ellipsis of its own', async () => {
    for (const value of [`'{"state": "Loading...", "body": "${digits}"}'`, `"${digits} and so on…"`, '"+2 more"'])
      for (const canCopy of [true, false]) assert.equal((await read(value, { canCopy })).text, value);
    assert.equal((await read(cutInMiddle, { canCopy: true })).text, cutInMiddle);
  });

  it('may be a bytearray, however long', async () => {
    assert.equal((await read(`bytearray(b'aGk=')`)).text, `b'aGk='`);
    assert.deepEqual(await read('<bytearray, len() = 320>', { canCopy: true, answer: `b'${digits}'` }), {
      text: `b'${digits}'`,
      asked: [[`b'' + n`, 'clipboard']],
    });
  });

  it('loses a pointer’s address and a buffer’s zeros, and gets its repeats back', async () => {
    const a = (count) => 'A'.repeat(count);
    for (const [value, text] of [
      ['0x555555556011 "aGk="', 'aGk='],
      ['"aGk=\\000\\000"', 'aGk='],
      [`"aGk=", '\\000' <repeats 59 times>`, 'aGk='],
      [`"aG", 'A' <repeats 12 times>, "k="`, `aG${a(12)}k=`],
      [`'A' <repeats 12 times>, '/' <repeats 11 times>, "8", 'A' <repeats 16 times>`, `${a(12)}///////////8${a(16)}`],
      [`0x4006f4 'A' <repeats 12 times>`, a(12)],
    ])
      assert.equal((await read(value)).text, `"${text}"`);
    assert.equal((await read(`'A' <repeats 4000000000 times>`)).text, 'too-large');
  });
});
