const assert = require('node:assert/strict');
const zlib = require('node:zlib');
const { version } = require('../../../package.json');
const { base64, dataUri, png, seededBytes, wrapped } = require('../../samples');
const { cli, folderForEachTest, itIf, MIB, onPosix, outputOf, shell } = require('./support');

/** Runs the calls side by side, as each costs a start of Node. */
const forEach = (rows, check) => Promise.all(rows.map((row) => check(...row)));

async function assertPrints(call, input, expected) {
  const { status, stdout, stderr } = await cli(call.split(' '), input);
  assert.deepEqual({ call, status, stdout, stderr }, { call, status: 0, stdout: expected, stderr: '' });
}

describe('the command line', () => {
  const { at, put, read, names } = folderForEachTest();
  const here = (call, input) => cli(call.split(' '), input, { cwd: at() });

  it('takes the byte order of utf-16 from its mark, and declares the order that it writes', async () => {
    assert.equal((await here('decode --charset utf-16', '/v8ASABp')).stdout, 'Hi');
    await assertPrints('encode --charset utf-16 --data-uri', 'Hi', 'data:text/plain;charset=utf-16le;base64,SABpAA==');
  });

  it('prints its version, and help that names every flag', async () => {
    await assertPrints('--version', '', `${version}\n`);
    const flags = 'output alphabet wrap eol no-padding gzip data-uri hex charset policy unpack text json help version';
    await forEach([['--help'], ['decode -h']], async (call) => {
      const { status, stdout } = await here(call);
      assert.equal(status, 0);
      for (const flag of flags.split(' ')) assert.ok(stdout.includes(`--${flag}`), flag);
    });
  });

  it('encodes by each flag', () =>
    forEach(
      [
        ['encode', '???f', 'Pz8/Zg=='],
        ['encode - -o - --alphabet url --no-padding', '???f', 'Pz8_Zg'],
        ['encode --alphabet ordered', Buffer.from([0, 0x1f, 0xff]), '-0zz'],
        ['encode -w 3', 'foob', 'Zm9\nvYg\n==\n'],
        ['encode --wrap 4 --eol crlf', 'foob', 'Zm9v\r\nYg==\r\n'],
        ['encode --wrap=4 --eol cr', 'foo', 'Zm9v\r'],
        ['encode -w0', 'foo', 'Zm9v'],
        ['encode -w 76', '', ''],
        ['encode --hex', '66 6F 6f\n', 'Zm9v'],
        ['encode --charset utf-16le', 'é', '6QA='],
        ['encode --data-uri', png(), dataUri(png())],
      ],
      assertPrints,
    ));

  it('decodes by each flag', () =>
    forEach(
      [
        ['decode', 'Pz8_\n', '???'],
        ['decode --alphabet url --policy strict --no-padding', 'Pz8_Zg', '???f'],
        ['decode --alphabet ordered --hex', '-0zz', '001fff\n'],
        ['decode --text', base64('é\r\n'), 'é\r\n'],
        ['decode --charset windows-1252', 'gOk=', '€é'],
        ['decode', '', ''],
      ],
      assertPrints,
    ));

  it('packs, and unpacks with a note', async () => {
    const { stdout: text } = await here('encode --gzip', 'some text');
    assert.equal(String(zlib.gunzipSync(Buffer.from(text, 'base64'))), 'some text');
    const { stdout, stderr } = await here('decode --unpack', text);
    assert.deepEqual([stdout, stderr], ['some text', '<stdin>: note: Unpacked gzip.\n']);
  });

  it('replaces its output file, and notes repairs on standard error', async () => {
    put('in', 'Zm*9v');
    put('out', 'old');
    const { status, stdout, stderr } = await here('decode in --output out --policy mime');
    assert.deepEqual([status, stdout, read('out'), names()], [0, '', 'foo', ['in', 'out']]);
    assert.equal(stderr, 'in: note: Skipped 1 character outside the alphabet.\n');
  });

  it('ends with status 1 and the place for bad input', () => {
    put('in', 'Zm9v\r\nYm*y');
    const lines = `${'A'.repeat(76)}\n`.repeat(30_000);
    return forEach(
      [
        ['decode in', '', /^in:2:3: "\*" is not a Base64 character/],
        ['decode', `${lines}AA*A`, /^<stdin>:30001:3: /],
        ['decode --policy strict', 'Zg', /^<stdin>:1:3: The padding is incomplete/],
        ['decode --text', base64(png()), /^<stdin>: The content is binary \(PNG/],
        ['encode --hex', '00\n0g', /^<stdin>:2:2: "g" is not a hex digit/],
        ['encode --charset latin1', 'é\né€', /^<stdin>:2:2: "€" .* cannot be written/],
        ['encode none', '', /^base64-lens: Cannot read none: there is no such file/],
      ],
      async (call, input, message) => {
        const { status, stderr } = await here(call, input);
        assert.equal(status, 1, call);
        assert.match(stderr, message);
      },
    );
  });

  it('ends with status 2 for a wrong call, and writes nothing', async () => {
    const encodes = ['--nope', 'a b', '--policy mime', '-w x', '-w', '--eol nl', '--alphabet hex', '--charset klingon'];
    const calls = [...encodes, '--data-uri --alphabet url'].map((flags) => `encode -o out ${flags}`);
    calls.push(
      '',
      'transcode',
      'decode --policy lax',
      'decode --hex --text',
      'grep',
      'grep (',
      'encode --lines -w 4',
      'reveal a b',
      'extract in',
    );
    await forEach(
      calls.map((call) => [call]),
      async (call) => {
        const { status, stdout, stderr } = await here(call);
        assert.deepEqual([status, stdout], [2, ''], call);
        assert.match(stderr, /^base64-lens: .+\n$/);
      },
    );
    assert.deepEqual(names(), []);
  });

  it('reads a long pipe as it reads a file', () => {
    const content = seededBytes(MIB);
    const text = base64(content);
    return forEach(
      [
        ['lines', wrapped(text, 76, '\r\n')],
        ['UTF-16', Buffer.from(`\ufeff${text}\r\n`, 'utf16le')],
        ['quoted', `"${text}"\n`],
        ['data URI', `${dataUri(content, 'application/octet-stream')}\n`],
        ['PEM', `-----BEGIN DATA-----\n${wrapped(text, 64)}\n-----END DATA-----\n`],
        ['JSON', JSON.stringify({ id: 1, file: text })],
        ['JSON that outgrows memory', `{"file": "${text}"${' '.repeat(17 * MIB)}}`],
      ],
      async (name, input) => {
        const { status, bytes, stderr } = await cli(['decode'], input, { env: { ...process.env, TMPDIR: at() } });
        assert.ok(status === 0 && bytes.equals(content), `${name}: ${stderr}`);
      },
    ).then(() => assert.deepEqual(names(), []));
  });

  itIf(onPosix)('reads a redirected file from where the shell left it', async () => {
    const content = seededBytes(4 * MIB);
    put('in', Buffer.concat([Buffer.from('a heading\n'), content]));
    await shell('{ read -r heading; lens encode -w 76; } < in > text && lens decode < text > back', at());
    assert.ok(read('back', null).equals(content));
  });

  it('scans and extracts', async () => {
    put('page.html', `<p>\n<img src="${dataUri(png())}">`);
    const [listed, json, extracted] = await forEach(
      [['scan page.html'], ['scan page.html --json'], ['extract page.html -o out --unpack']],
      here,
    );
    assert.match(listed.stdout, /^page\.html:2:11: .*image\/png/);
    const { line, column, mediaType, bytes } = JSON.parse(json.stdout);
    assert.deepEqual([line, column, mediaType, bytes], [2, 11, 'image/png', png().length]);
    assert.deepEqual(read(extracted.stdout.trim(), null), png());
  });

  it('lets no control character of the input or of a name into its notes, errors and listings', async () => {
    const hostile = '\x1b]0;title\x07\x9b2J\u202e';
    const name = process.platform === 'win32' ? 'mail' : `mail${hostile}`;
    const headers = `Content-Type: image/png; name="a${hostile}.png"\nContent-Transfer-Encoding: base64`;
    put(name, `MIME-Version: 1.0\n${headers}\n\n${wrapped(base64(png()), 76)}\n`);
    const calls = [`scan ${name}`, `scan ${name} --json`, `extract ${name} -o out`, `decode ${name} -o image`];
    calls.push(`decode --${hostile}`, `decode --charset ${hostile}`, `decode none${hostile}`, 'decode');
    await forEach(
      calls.map((call) => [call]),
      async (call) => {
        const { stdout, stderr } = await here(call, `Zm9v${hostile}`);
        assert.match(stdout + stderr, /^(?:[^\p{Cc}\p{Cf}]+\n)+$/u);
      },
    );
  });

  describe('on a terminal', () => {
    const itOnTerminal = itIf(outputOf('script', '--version')?.includes('util-linux'));
    const screenOf = async (call) => {
      const { stdout } = await shell(`script -qec '"$NODE" "$CLI" ${call}' /dev/null`, at());
      return stdout.replaceAll('\r\n', '\n');
    };

    itOnTerminal('ends the line', async () => {
      put('in', 'Zm9v');
      assert.deepEqual(await forEach([['encode in'], ['decode in']], screenOf), ['Wm05dg==\n', 'foo\n']);
    });

    itOnTerminal('spells out control characters and refuses binary, unless the output is named', async () => {
      put('text', base64('a\x1b[2J\tb\rc\u009b\u202ed\n'));
      put('image', base64(png()));
      const [text, image, raw] = await forEach([['decode text'], ['decode image'], ['decode text -o -']], screenOf);
      assert.equal(text, 'a\\u{1b}[2J\tb\\u{d}c\\u{9b}\\u{202e}d\n');
      assert.match(image, /^image: The content is binary \(PNG.*\n$/);
      assert.equal(raw, 'a\x1b[2J\tb\rc\u009b\u202ed\n');
    });
  });
});
