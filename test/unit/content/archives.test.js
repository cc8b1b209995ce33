// ZIP and tar, against the programs that make them.
const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { crc32 } = require('node:zlib');
const iconv = require('iconv-lite');
const { inspect } = require('../../../dist');
const { folderForEachTest, itIf } = require('../codec/support');
const { linesOf, zip } = require('./content-samples');

const entriesIn = async (bytes) =>
  linesOf((await inspect(bytes)).fields).flatMap((line) => /^Entries\/(.*)/s.exec(line)?.[1] ?? []);

describe('the names in a ZIP file', () => {
  /** With one entry. The extra field is in its index alone. */
  function zipNamed(name, extra = Buffer.alloc(0)) {
    const plain = zip({ ['x'.repeat(name.length)]: '1' });
    const index = plain.indexOf('PK\x01\x02');
    const header = Buffer.from(plain.subarray(index, index + 46)).fill(0, 8, 10);
    header.writeUInt16LE(extra.length, 30);
    const end = Buffer.from(plain.subarray(-22));
    end.writeUInt32LE(46 + name.length + extra.length, 12);
    return Buffer.concat([plain.subarray(0, index), header, name, extra, end]);
  }

  it('are in code page 437 where they are not UTF-8', async () => {
    const high = Buffer.from(Array.from({ length: 128 }, (_, at) => 128 + at));
    assert.deepEqual(await entriesIn(zipNamed(high)), [`${iconv.decode(high, 'cp437')}: 1 byte`]);
    assert.deepEqual(await entriesIn(zipNamed(Buffer.from('Größe'))), ['Größe: 1 byte']);
  });

  it('come from the Unicode field, unless the entry was renamed since', async () => {
    const name = iconv.encode('мир', 'cp866');
    const extra = Buffer.concat([Buffer.from('up\x0b\0\x01\0\0\0\0'), Buffer.from('мир')]);
    extra.writeUInt32LE(crc32(name), 5);
    assert.deepEqual(await entriesIn(zipNamed(name, extra)), ['мир: 1 byte']);
    assert.deepEqual(await entriesIn(zipNamed(Buffer.from('new'), extra)), ['new: 1 byte']);
  });
});

describe('the entries of a tar file', () => {
  const folder = folderForEachTest();
  const hasGnuTar = /GNU tar/.test(spawnSync('tar', ['--version']).stdout);

  for (const format of [
    'gnu',
    'posix --sparse-version=0.0',
    'posix --sparse-version=0.1',
    'posix --sparse-version=1.0',
  ]) {
    itIf(hasGnuTar)(`have their real names, sizes and links under --format=${format}`, async () => {
      const file = fs.openSync(folder.at('holes'), 'w');
      for (let part = 0; part < 40; part++) fs.writeSync(file, 'x', part * 65_536);
      fs.closeSync(file);
      const [name, target] = [`ä\n9 path=b${'n'.repeat(120)}`, 'far/'.repeat(40) + 'end'];
      fs.writeFileSync(folder.at(name), '12');
      fs.symlinkSync(target, folder.at('link'));
      const line = [...`-c --sparse --format=${format} holes link`.split(' '), name];
      assert.deepEqual(await entriesIn(execFileSync('tar', line, { cwd: folder.at(), maxBuffer: 2 ** 24 })), [
        `holes: ${39 * 65_536 + 1} bytes`,
        `link: link to ${target}`,
        `${name}: 2 bytes`,
      ]);
    });
  }

  function member(name, type, data, size = data.length) {
    const header = Buffer.alloc(512).fill(' ', 148, 156);
    for (const [at, text] of Object.entries({ 0: name, 124: size.toString(8), 156: type, 257: 'ustar\x0000' }))
      header.write(text, Number(at));
    header.write(`${header.reduce((sum, byte) => sum + byte).toString(8)}\0`, 148);
    return Buffer.concat([header, Buffer.from(data), Buffer.alloc(-data.length & 511)]);
  }

  it('take their size from a pax header, as those over 8 GiB have to', async () => {
    const parts = [
      member('pax', 'x', '12 size=700\n'),
      member('big', '0', 'x'.repeat(700), 0),
      member('next', '0', '1'),
    ];
    assert.deepEqual(await entriesIn(Buffer.concat(parts)), ['big: 700 bytes', 'next: 1 byte']);
  });

  it('are refused where the file is cut off, or a pax header is damaged', async () => {
    const whole = Buffer.concat([member('a', '0', '1'), member('b', '0', 'x'.repeat(600))]);
    for (const length of [1200, 1800]) assert.match((await inspect(whole.subarray(0, length))).problem, /cut off/);
    for (const record of ['0 size=1\n', '99 size=1\n', 'size=1\n', '11 size=-1\n'])
      assert.match((await inspect(Buffer.concat([member('pax', 'x', record), whole]))).problem, /is damaged/);
  });
});
