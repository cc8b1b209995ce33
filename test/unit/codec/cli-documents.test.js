// scan and grep over files and folders, --lines and -d, and the library's findPayloads.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { Readable } = require('node:stream');
const { gzipSync } = require('node:zlib');
const { findPayloads } = require('../../../src');
const { base64, dataUri, png } = require('../../samples');
const { until } = require('../../until');
const { cli, folderForEachTest, itIf, MIB, onPosix, startCli } = require('./support');

const line = (content) => `level=info body=${base64(content)}\n`;
const linesOf = (text) => text.replaceAll('\\', '/').split('\n').slice(0, -1);

describe('grep and scan', () => {
  const { at, put, read } = folderForEachTest();
  const here = (args, input) => cli(args, input, { cwd: at() });

  it('print each matching line at its payload’s place, with grep’s statuses', async () => {
    put('a.log', line('nothing to see in here') + line(gzipSync('first Needle\nother\r\nneedle (last)')));
    const { status, stdout } = await here(['grep', '-i', 'ne+dle', 'a.log']);
    assert.deepEqual([status, linesOf(stdout)], [0, ['a.log:2:17: first Needle', 'a.log:2:17: needle (last)']]);
    const json = await here(['grep', '-F', 'e (l', '--json'], read('a.log'));
    assert.deepEqual(JSON.parse(json.stdout), { file: '<stdin>', line: 2, column: 17, text: 'needle (last)' });
    assert.equal((await here(['grep', 'level', 'a.log'])).status, 1);
    const troubled = await here(['grep', 'Needle', 'none', 'a.log']);
    assert.deepEqual([troubled.status, linesOf(troubled.stdout).length], [2, 1]);
  });

  it('find a match across a chunk’s edge, once, in text and in binary', async () => {
    const edges = [64 * 1024 - 3, MIB - 3].flatMap((size) =>
      ['a', '\0'].map((fill) => `${fill.repeat(size)}needle${'b'.repeat(99_000)}`),
    );
    const { stdout } = await here(
      ['grep', 'needle', '--json'],
      edges.map((content) => `"${dataUri(content, 'text/plain')}"\n`).join(''),
    );
    assert.deepEqual(
      stdout
        .trim()
        .split('\n')
        .map((json) => JSON.parse(json).line),
      [1, 2, 3, 4],
    );
  });

  it('report a bomb and a damaged payload, and go on', async () => {
    const member = gzipSync(Buffer.alloc(16 * MIB, 'a\n'.padStart(4096)));
    const bomb = line(Buffer.alloc(member.length * 17, member));
    const { status, stdout, stderr } = await here(
      ['grep', 'needle'],
      `${bomb}"${dataUri(png()).replace('AAAA', 'AA*A')}"\n${line('the needle is in here')}`,
    );
    assert.deepEqual([status, stdout], [2, '<stdin>:3:17: the needle is in here\n']);
    assert.match(stderr, /^<stdin>:1:17: .*limit of 256 MiB.*\n<stdin>:2:2: "\*"/);
  });

  it('spell out the control characters of a match', async () =>
    assert.equal(
      (await here(['grep', 'title'], line('a \x1b]0;title\x07\tand some more words'))).stdout,
      '<stdin>:1:17: a \\u{1b}]0;title\\u{7}\tand some more words\n',
    ));

  itIf(onPosix)('stop on Ctrl-C while a pattern backtracks', async () => {
    put('a', line('the first one, with aaa'));
    put('b', line(`${'a'.repeat(60)} and more`));
    const { child, ended } = startCli(['grep', '(a+)+$', 'a', 'b'], { cwd: at(), input: '' });
    let isUnderWay = false;
    child.stdout.on('data', () => (isUnderWay = true));
    await until(() => isUnderWay);
    child.kill('SIGINT');
    assert.equal((await ended).signal, 'SIGINT');
  });

  it('walk a folder, less .git and what git ignores, also from above', async () => {
    const rules = {
      '.git/HEAD': '',
      '.git/info/exclude': 'own\n',
      '.gitignore': '*.tmp\n/app/out/\n',
      'app/.gitignore': '!keep.tmp\n',
    };
    const files = ['.git/x', 'app/a', 'app/b.tmp', 'app/keep.tmp', 'app/out/c', 'app/own', 'app/sub/d'];
    for (const [name, content] of [
      ...Object.entries(rules),
      ...files.map((name) => [name, line('Some words to be found')]),
    ]) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      put(name, content);
    }
    for (const folder of ['.', 'app']) {
      const { stdout } = await here(['scan', folder, '--json']);
      assert.deepEqual(
        stdout
          .trim()
          .split('\n')
          .map((json) => JSON.parse(json).file.replaceAll('\\', '/')),
        ['app/a', 'app/keep.tmp', 'app/sub/d'],
      );
    }
    await here(['scan', 'app/out', 'app/a', '-o', 'list']);
    assert.deepEqual(
      linesOf(read('list')).map((text) => text.split(':')[0]),
      ['app/out/c', 'app/a'],
    );
    assert.equal((await here(['scan', 'app/a', '-o', 'app/a'])).status, 1);
  });
});

describe('--lines and -d', () => {
  const output = async (args, input) => (await cli(args.split(' '), input)).stdout;

  it('keep empty lines and line ends, there and back', async () => {
    const text = `é\r\n\n b\r${'long '.repeat(30_000)}\nlast`;
    const encoded = await output('encode --lines', text);
    assert.equal(
      encoded,
      text.replace(/[^\r\n]+/g, (own) => base64(own)),
    );
    assert.equal(await output('decode --lines', encoded), text);
    assert.equal(await output('decode --lines', Buffer.from(`\ufeff${encoded}`, 'utf16le')), text);
  });

  it('take each line’s wrapping off, and apply the other flags to each', async () => {
    assert.equal(await output('decode --lines', '"YQ=="\ndata:,b\nYw\n'), 'a\nb\nc\n');
    assert.equal(await output('decode --lines --hex', 'YQ==\nYmM=\n'), '61\n6263\n');
    assert.equal(await output('encode --lines --hex --no-padding', '61\n6263\n'), 'YQ\nYmM\n');
  });

  it('name the line and column of a flaw', async () => {
    const { status, stderr } = await cli(['decode', '--lines'], 'YQ==\r\n\r\nab*d\r\n');
    assert.deepEqual([status, stderr.split(' ')[0]], [1, '<stdin>:3:3:']);
  });

  it('answer to GNU’s flags', async () => {
    assert.deepEqual([await output('-d', 'YQ==\n'), await output('-di', 'Y*Q==\n')], ['a', 'a']);
    assert.equal((await cli(['-d'], 'Y*Q==')).status, 1);
  });
});

describe('findPayloads', () => {
  it('lists a string’s payloads by characters, and a stream’s by bytes', async () => {
    const text = `é\nlogo = "${dataUri(png())}"`;
    const found = { line: 2, column: 9, kind: 'data-uri', mediaType: 'image/png', bytes: png().length, name: 'logo' };
    const all = (input) => Readable.from(findPayloads(input)).toArray();
    assert.deepEqual(await all(text), [{ ...found, start: 10, end: text.length - 1 }]);
    assert.deepEqual(await all(Readable.from([Buffer.from(text)])), [{ ...found, start: 11, end: text.length }]);
    await assert.rejects(all(7), { code: 'invalid-option' });
  });
});
