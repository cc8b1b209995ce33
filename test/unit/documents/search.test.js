// The editor's search: its globs, and finding a result again.
const assert = require('node:assert/strict');
const { counterpartOf, follow } = require('../../../src/search/follow');
const { excluding, including } = require('../../../src/search/globs');

describe('a search’s globs', () => {
  const files = ['a.ts', '!a.ts', '#a', 'auth/b.ts', '(auth)/b.ts', 'src/(auth)/c.yaml', '[id]/d', 'i/d', 'a+(b|c)'];
  const excluded = (exclusions) => files.filter((file) => excluding(exclusions, '')(file, () => false));

  for (const [glob, expected] of [
    ['', []],
    ['/', []],
    ['!a.ts', ['!a.ts']],
    ['!**/*.ts', []],
    ['#a', ['#a']],
    ['(auth)', ['(auth)/b.ts']],
    ['**/(auth)/**', ['(auth)/b.ts', 'src/(auth)/c.yaml']],
    ['a+(b|c)', ['a+(b|c)']],
    ['*.ts', ['a.ts', '!a.ts']],
    ['/a.ts', ['a.ts']],
    ['[id]', ['i/d']],
    ['[[]id[]]/', ['[id]/d']],
    ['src\\(auth)', ['src/(auth)/c.yaml']],
    ['{**/*.yaml,{auth,i}/?}', ['src/(auth)/c.yaml', 'i/d']],
  ])
    it(`exclude ${expected.join(' and ') || 'nothing'} for "${glob}"`, () =>
      assert.deepEqual(excluded({ [glob]: true, '**': false }), expected));

  it('exclude a file by its sibling', () => {
    const isExcluded = excluding({ '**/*.js': { when: '$(basename).ts' } }, '');
    const paths = ['src/a.min.js', 'src/b.js', 'src/a.min.js/'];
    assert.deepEqual(
      paths.filter((path) => isExcluded(path, (name) => name === 'a.min.ts')),
      ['src/a.min.js'],
    );
  });

  it('count from the workspace’s folder, but spare a folder that is asked for', () => {
    const isExcluded = excluding({ '**/out/**': true, 'app/out/a': true, '{app,**/c}': true }, 'app/out/');
    assert.deepEqual(
      ['a', 'b', 'c'].filter((path) => isExcluded(path, () => false)),
      ['a', 'c'],
    );
  });

  for (const [include, expected] of [
    [' , ', files],
    ['./', files],
    ['(auth)', ['(auth)/b.ts', 'src/(auth)/c.yaml']],
    ['./(auth)/', ['(auth)/b.ts']],
    ['/home/me/src', ['src/(auth)/c.yaml']],
    ['!a.ts', ['!a.ts']],
    ['.yaml, {auth,i}', ['auth/b.ts', 'src/(auth)/c.yaml', 'i/d']],
    ['[,#]a', ['#a']],
  ])
    it(`include what the Search view does for "${include}"`, () =>
      assert.deepEqual(files.filter(including(include, ['.', '/home/me'])), expected));

  it('refuse braces that multiply without end', () =>
    assert.throws(() => excluding({ ['{a,b}'.repeat(40)]: true }, ''), { code: 'too-large' }));
});

describe('a search’s result', () => {
  const place = (line, column) => ({ line, column });
  const match = (line, text, name) => ({ line, column: 5, text, at: 0, name });

  it('moves with the edits before it', () => {
    const entries = [place(1, 9), place(3, 4), place(3, 20), place(4, 7), {}];
    follow(entries, { start: place(2, 3), end: place(3, 4), text: 'ab' });
    assert.deepEqual(entries, [place(1, 9), place(2, 5), place(2, 21), place(3, 7), {}]);
    follow(entries, { start: place(2, 10), end: place(2, 10), text: 'a\r\n\nbc' });
    assert.deepEqual(entries, [place(1, 9), place(2, 5), place(4, 14), place(5, 7), {}]);
  });

  it('keeps its turn among its like, though one of them slides into its place', () => {
    const before = [match(1, 'same'), match(2, 'same')];
    const now = [match(1, 'other'), match(2, 'same'), match(3, 'same')];
    assert.equal(counterpartOf(before[1], before, now), now[2]);
  });

  it('is the nearest of its like once there are more', () => {
    const before = [match(1, 'same'), match(5, 'same')];
    const now = [...before, match(9, 'same')].map((entry) => ({ ...entry }));
    assert.equal(counterpartOf(before[1], before, now), now[1]);
  });

  it('is never the same text under another name', () => {
    const before = [match(1, 'same', 'a'), match(2, 'same', 'b')];
    const now = [match(1, 'same', 'b'), match(2, 'same', 'c')];
    assert.deepEqual(
      before.map((entry) => counterpartOf(entry, before, now)),
      [undefined, now[0]],
    );
  });
});
