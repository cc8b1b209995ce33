// The files that scan and grep take from a folder, held against git.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const { filesAt } = require('../../../src/cli/paths');
const { folderForEachTest, itIf, onPosix, outputOf } = require('../codec/support');

const FOLDERS = ['a', 'b', 'out', '[id]'];
const FILES = ['x', 'y.log', 'Z.LOG', '!n', '#h', 'a b'];
const PARTS = [...FOLDERS, ...FILES, '*', '*', '**', '*.log', '?', '[a-b]', '[!a]', '\\[id]', '\\!n', '\\#h', 'o*t'];

const folder = fc.array(fc.constantFrom(...FOLDERS), { maxLength: 3 }).map((parts) => parts.map((part) => `${part}/`));
const rule = fc
  .tuple(
    fc.constantFrom('', '', '', '!', '!', '/', '!/'),
    fc.oneof(
      fc.constantFrom(...FOLDERS, '*', '*.log'),
      fc.array(fc.constantFrom(...PARTS), { minLength: 1, maxLength: 3 }).map((parts) => parts.join('/')),
    ),
    fc.constantFrom('', '', '', '/', '/', ' ', '\r'),
  )
  .map((parts) => parts.join(''));
const rules = fc.array(rule, { maxLength: 4 }).map((lines) => lines.join('\n'));

describe('walking a folder', () => {
  const { at } = folderForEachTest();
  const withGit = itIf(onPosix && outputOf('git', '--version'));

  function put(name, content = '') {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
  }

  /** With none of this machine's settings. */
  function git(folder, ...args) {
    const env = { PATH: process.env.PATH, HOME: at('nowhere'), GIT_CONFIG_NOSYSTEM: '1' };
    const settings = ['core.ignoreCase=false', 'user.name=A', 'user.email=a@example.com'].flatMap((one) => ['-c', one]);
    return execFileSync('git', [...settings, ...args], { cwd: at(folder), env, encoding: 'utf8', stdio: 'pipe' });
  }

  /** Git names a nested repository as "name/", and is asked again in there. */
  function listedByGit(folder) {
    const names = git(folder, 'ls-files', '-coz', '--exclude-standard').split('\0').slice(0, -1);
    return names.flatMap((name) => (name.endsWith('/') ? listedByGit(folder + name) : folder + name)).sort();
  }

  async function walked(folder) {
    const names = [];
    for await (const file of filesAt([at(folder)])) names.push(path.relative(at(), file.path).replaceAll('\\', '/'));
    return names.sort();
  }

  withGit('gives the files that git lists, from the top and from a subfolder', async () => {
    const layout = fc.record({
      folders: fc.array(fc.record({ parts: folder, rules: fc.array(rules, { minLength: 4, maxLength: 4 }) }), {
        minLength: 2,
        maxLength: 5,
      }),
      repositories: fc.array(fc.record({ at: fc.nat(), exclude: rules, hasFile: fc.boolean() }), {
        minLength: 1,
        maxLength: 3,
      }),
      start: fc.nat(),
    });
    let count = 0;
    const property = fc.asyncProperty(layout, async ({ folders, repositories, start }) => {
      const top = `${count++}/`;
      const texts = new Map(
        folders.flatMap(({ parts, rules }) =>
          ['', ...parts].map((_, depth) => [top + parts.slice(0, depth).join(''), rules[depth]]),
        ),
      );
      for (const [name, text] of texts) {
        for (const file of FILES) put(name + file);
        put(`${name}.gitignore`, text);
      }
      const all = [...texts.keys()];
      const tops = new Map(repositories.map((each, index) => [all[index && each.at % all.length], each]));
      for (const [name, { exclude, hasFile }] of tops) {
        const data = hasFile ? `data-${count++}` : `${name}.git`;
        git(name, 'init', '--template=', ...(hasFile ? ['--separate-git-dir', at(data)] : []));
        put(`${data}/info/exclude`, exclude);
      }
      const expected = listedByGit(top);
      assert.deepEqual(await walked(top), expected);
      // Where git lists nothing, the folder may be ignored.
      const inner = all[start % all.length];
      if (expected.some((name) => name.startsWith(inner))) assert.deepEqual(await walked(inner), listedByGit(inner));
    });
    await fc.assert(property, {
      seed: Number(process.env.TEST_SEED ?? 1),
      numRuns: Number(process.env.TEST_RUNS ?? 60),
    });
  });

  withGit('reads the excludes that a further work tree shares with its repository', async () => {
    put('main/.git/info/exclude', 'own\n');
    git('main', 'init');
    git('main', 'commit', '--allow-empty', '-m', 'Start');
    git('main', 'worktree', 'add', '../more');
    for (const name of ['own', 'kept', 'sub/own']) put(`more/${name}`);
    assert.deepEqual([await walked('more/'), listedByGit('more/')], [['more/kept'], ['more/kept']]);
    assert.deepEqual(await walked('more/sub'), []);
  });

  it('takes what a re-included folder holds, less what is ignored by its own name', async () => {
    put('.git/HEAD');
    put('.gitignore', 'build/\n*.log\n');
    put('app/.gitignore', '!build/\n.gitignore\n');
    for (const name of ['build/a', 'app/build/a', 'app/build/a.log', 'app/build/build/b']) put(name);
    for (const start of ['app', 'app/build'])
      assert.deepEqual(await walked(start), ['app/build/a', 'app/build/build/b']);
  });

  it('takes no rules from above outside a repository, and walks an ignored folder that is asked for', async () => {
    put('.gitignore', '*\n');
    put('a/b/c');
    assert.deepEqual(await walked('a'), ['a/b/c']);
    put('.git/HEAD');
    assert.deepEqual([await walked(''), await walked('a/b')], [[], ['a/b/c']]);
  });

  itIf(onPosix)('takes the rules above the folder that a link leads to', async () => {
    for (const name of ['repo/.git/HEAD', 'repo/app/a', 'repo/app/b']) put(name);
    put('repo/.gitignore', '/app/a\n');
    fs.symlinkSync('repo/app', at('link'));
    assert.deepEqual(await walked('link'), ['link/b']);
  });
});
