// Input long enough for the fast path, and for a pipe to be decoded as it comes.
const assert = require('node:assert/strict');
const { decoded } = require('../../reading');
const { base64, seededBytes, wrapped } = require('../../samples');
const { cli, folderForEachTest, itIf, onPosix, shell } = require('./support');

const content = seededBytes(600_000);
const lines = `${wrapped(base64(content), 76)}\n`;

describe('large input', () => {
  const { at, put } = folderForEachTest();

  it('gives the same as bytes and as a string, wherever it is cut or damaged', async () => {
    const text = lines.slice(0, 77 * 2000);
    for (const flaw of ['', '*', '\\n', ' ', '=', '-', '\n\n  ', '\r\n']) {
      for (const place of [65_535, 65_536, 70_001]) {
        const damaged = text.slice(0, place) + flaw + text.slice(place);
        const expected = await decoded(damaged, { cuts: 99 });
        for (const cuts of [1001, 65_536]) assert.deepEqual(await decoded(Buffer.from(damaged), { cuts }), expected);
      }
    }
  });

  it('goes on as text after a character that is not ASCII, wherever that is cut', async () => {
    for (const place of [65_534, 65_535, 65_536, 200_000]) {
      const { bytes, notes } = await decoded(Buffer.from(`${lines.slice(0, place)}\u200b${lines.slice(place)}`));
      assert.ok(bytes.equals(content));
      assert.deepEqual(
        notes.map(({ code }) => code),
        ['invisible'],
      );
    }
  });

  itIf(onPosix)('is decoded where WebAssembly cannot run', async () => {
    put('text', lines);
    const { status, bytes } = await shell('"$NODE" --jitless "$CLI" decode text', at());
    assert.equal(status, 0);
    assert.ok(bytes.equals(content));
  });

  describe('in a file and in a pipe', () => {
    const endings = {
      'a Ctrl-Z': (text) => `${text}\x1a`,
      'a zero': (text) => `${text}\0`,
      'a fragment': (text) => `data:font/woff;base64,${text.replaceAll('\n', '')}#iefix`,
      'a word below it': (text) => `${text}\nDone\n`,
      'a closing quote': (text) => `"${text}"\n`,
    };
    const outcomes = async (text) => {
      put('text', text);
      const both = await Promise.all([cli(['decode', at('text')]), cli(['decode'], text)]);
      return both.map(({ status, bytes, stderr }) => ({ status, bytes, said: stderr.replace(/^.*?(?=: |:\d)/gm, '') }));
    };
    for (const size of [3001, 900_000]) {
      const text = wrapped(base64(seededBytes(size)), 76);
      for (const [name, write] of Object.entries(endings)) {
        it(`gives the same ${size} bytes and notes with ${name}`, async () => {
          const [file, pipe] = await outcomes(write(text));
          assert.ok(file.bytes.equals(seededBytes(size)) && pipe.bytes.equals(file.bytes), file.said + pipe.said);
          assert.deepEqual([pipe.status, pipe.said], [0, file.said]);
        });
      }

      it(`refuses ${size} bytes of a block whose first line of armor is lost`, async () => {
        const [file, pipe] = await outcomes(`${text}\n-----END CERTIFICATE-----\n`);
        assert.deepEqual([file.status, pipe.status, pipe.said], [1, 1, file.said]);
        assert.match(file.said, /BEGIN/);
      });
    }
  });
});

describe('a tab or a page break', () => {
  const [one, other] = [base64('Hello, '.repeat(3)), base64('world')];

  it('is layout in armor and in a data URI', async () => {
    for (const space of '\t\v\f') {
      for (const text of [
        `-----BEGIN X-----\n${one}${space}${other}\n-----END X-----\n`,
        `data:text/plain;base64,${one}${encodeURIComponent(space)}${other}`,
      ]) {
        assert.equal(String((await decoded(text)).bytes), 'Hello, Hello, Hello, world', JSON.stringify(text));
      }
    }
  });
});
