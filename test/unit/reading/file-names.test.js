const assert = require('node:assert/strict');
const { gzipSync } = require('node:zlib');
const { collect } = require('../../../src/codec/chunks');
const { fileNameFor, numbered, renaming } = require('../../../src/content/names');
const { extractPayloads } = require('../../../src/io/extract');
const { sourceOf } = require('../../reading');
const { base64, dataUri, png } = require('../../samples');

/** "text:html" is HTML in UTF-8, and "bin" is bytes with no signature. */
const typeOf = (content) => {
  const extension = content.replace('text:', '');
  return { mime: '', extension, label: extension, charset: content === extension ? undefined : 'utf-8' };
};
const saved = (fileName, content, isUnpacked) => fileNameFor({ fileName }, typeOf(content), isUnpacked);

describe('a declared file name', () => {
  const KEPT = {
    'text:txt': ['Makefile', '.env', '.gitignore', 'a.tar.gz.sha256', 'app.1', 'key.b64', 'run.bat', 'console.log'],
    'text:html': ['report.xls', 'letter.doc', 'index.php'],
    'text:xml': ['route.gpx', 'Info.plist', 'sheet.xls'],
    'text:pem': ['tls.crt', 'id_rsa', 'example.com.br'],
    'text:sh': ['configure', 'tool.py'],
    'tar.gz': ['src.tar.gz', 'src.tgz', 'src.gz', 'serde.crate'],
    gz: ['logo.svgz', 'src.tar.gz', 'data.rds'],
    xlsx: ['macro.xlsm', 'big.xlsb', 'old.xls', 'sheet.zip'],
    zip: ['macro.xlsm', 'book.epub', 'lib.jar', 'scene.sketch', 'talk.key', 'text.odt'],
    cfb: ['old.doc', 'locked.docx', 'mail.msg', 'setup.msi', 'plan.vsd', 'Thumbs.db'],
    rtf: ['letter.doc'],
    der: ['ca.cer', 'smime.p7s', 'store.pfx'],
    bin: ['latin1.txt', 'winmail.dat', 'core', 'short.mp3'],
    exe: ['setup.exe', 'lib.dll', 'addon.node', 'setup-1.2.exe'],
    elf: ['busybox', 'libz.so.1'],
    mp4: ['clip.mov', 'song.m4a'],
    jpg: ['IMG_1.JPEG', 'photo.jfif', 'scan.001', 'image001', 'می\u200cخواهم.jpg', '👩\u200d💻.jpg'],
    png: ['favicon.ico', 'a .png', `${'ü'.repeat(125)}x.png`],
    pdf: ['art.ai', 'Q1, Q2 & Q3 (final) [2].pdf'],
  };
  for (const [content, names] of Object.entries(KEPT)) {
    it(`is kept for ${content}`, () => {
      for (const name of names) assert.deepEqual(saved(name, content), { name, declared: name, reasons: [] });
    });
  }

  for (const [declared, content, name, reason] of [
    ['Invoice 12/2026.pdf', 'pdf', 'Invoice 12_2026.pdf', /slash/],
    ['AC\\DC.mp3', 'mp3', 'AC_DC.mp3', /slash/],
    ['../../.ssh/id_rsa', 'text:pem', 'id_rsa', /path/],
    ['a/../../b.txt', 'text:txt', 'b.txt', /path/],
    ['C:\\My Files\\a b.txt', 'text:txt', 'a b.txt', /path/],
    ['..', 'png', 'payload.png', /dot/],
    ['Re: why?.txt', 'text:txt', 'Re_ why_.txt', /no : or \? in/],
    ['notes. ', 'text:txt', 'notes', /final dot/],
    ['aux.c', 'text:txt', '_aux.c', /reserves/],
    ['NUL', 'text:txt', '_NUL', /reserves/],
    ['--help', 'text:txt', 'help', /dash/],
    ['.bash_profile', 'text:txt', '_.bash_profile', /shell/],
    ['.GIT', 'text:txt', '_.GIT', /git/],
    ['a\u202egnp.exe', 'exe', 'a_gnp.exe', /invisible/],
    ['a\u200db.txt', 'text:txt', 'a_b.txt', /invisible/],
    ['photo.png', 'exe', 'photo.png.bin', /\(exe\)/],
    ['photo.png.', 'elf', 'photo.png.elf', /\(elf\)/],
    ['photo.png', 'text:sh', 'photo.png.txt', /\(sh\)/],
    ['letter.docx', 'jar', 'letter.docx.bin', /\(jar\)/],
    ['notes.txt', 'exe', 'notes.txt.bin', /\(exe\)/],
    ['setup.exe', 'png', 'setup.exe.png', /\(png\)/],
    ['run.bat', 'png', 'run.bat.png', /\(png\)/],
    ['invoice.pdf', 'text:html', 'invoice.pdf.html', /\(html\)/],
    ['invoice.pdf   .exe', 'exe', 'invoice_pdf.exe', /program/],
    ['src.tar', 'tar.gz', 'src.tar.gz', /\(tar.gz\)/],
    ['log.txt.gz', 'text:txt', 'log.txt.gz.txt', /\(txt\)/],
    [`${'ü'.repeat(126)}.png`, 'png', `${'ü'.repeat(124)}….png`, /255 bytes/],
    [`${'😀'.repeat(70)}.tar.gz`, 'gz', `${'😀'.repeat(61)}….tar.gz`, /255 bytes/],
    [`${'a'.repeat(248)}.exe and more`, 'png', `${'a'.repeat(248)}.exe…`, /255 bytes/],
  ]) {
    it(`becomes ${name.slice(-24)} for ${content}, and says why`, () => {
      const file = saved(declared, content);
      assert.equal(file.name, name);
      assert.match(file.reasons.join('; '), reason);
    });
  }

  it('loses the extension of a layer that came off', () => {
    const names = { 'a.tar.gz': 'tar', 'a.tgz': 'tar', 'a.svgz': 'text:svg', 'a.js.br.b64': 'text:txt' };
    assert.deepEqual(
      Object.entries(names).map(([name, content]) => saved(name, content, true).name),
      ['a.tar', 'a.tar', 'a.svg', 'a.js'],
    );
  });

  it('is numbered before its whole extension, and within 255 bytes', () => {
    const names = ['src.tar.gz', '.env', 'Makefile', 'v1.2 notes', `${'a'.repeat(251)}.txt`];
    assert.deepEqual(
      names.map((name) => numbered(name, 2)),
      ['src-2.tar.gz', '.env-2', 'Makefile-2', 'v1.2 notes-2', `${'a'.repeat(246)}…-2.txt`],
    );
  });

  it('is quoted briefly and harmlessly', () => {
    assert.equal(
      renaming(saved('a\u202e\x1b.txt', 'text:txt')),
      'Renamed "a\\u{202e}\\u{1b}.txt" to "a__.txt": it had an invisible character.',
    );
    assert.ok(renaming(saved('a'.repeat(5000), 'png')).length < 200);
  });
});

describe('the names of extracted files', () => {
  const TEXT = base64('all: build and test it, then ship it\n');
  const LONG = '日'.repeat(85);
  const part = (name, body = TEXT) =>
    `--b\nContent-Disposition: attachment; filename="${name}"\nContent-Transfer-Encoding: base64\n\n${body}\n`;
  const mail = (...parts) => `${parts.join('')}--b--\n`;

  /** Each name, and after it what is said of it. */
  async function extract(text, options = {}) {
    const folder = {
      create: async () => {},
      has: async () => false,
      write: async (_, chunks) => (await collect(chunks)).length,
    };
    const said = [];
    for await (const { name, renamed } of extractPayloads(await sourceOf(text), folder, options))
      said.push(name, ...(renamed ? [renamed] : []));
    return said;
  }

  for (const [from, text, names] of [
    ['a mail', mail(part('Makefile')), ['Makefile']],
    ['a header that breaks its own charset', mail(part('').replace('=""', "*=iso-2022-jp''caf%E9.txt")), ['café.txt']],
    ['a data URI', `<a href="${dataUri(png(), 'image/png;name=scan.001')}">`, ['scan.001']],
    ['a data URI, at full length', `"${dataUri(png(), `image/png;name=${encodeURI(LONG)}`)}"`, [LONG]],
    [
      'a header with a line break in it',
      mail(part('').replace('=""', "*=utf-8''a%0Ab")),
      ['a_b', 'Renamed "a\\u{a}b" to "a_b": it had an invisible character.'],
    ],
    ['a calendar', `BEGIN:VEVENT\nATTACH;ENCODING=BASE64;X-FILENAME=README:${TEXT}\nEND:VEVENT\n`, ['README']],
    [
      'a Secret',
      `kind: Secret\ndata:\n  tls.crt: ${TEXT}\n  .env: ${TEXT}\n  id: ${TEXT}\n`,
      ['tls.crt', '.env', 'id'],
    ],
    ['a field beside it', `{"filename": "LICENSE", "content": "${TEXT}"}`, ['LICENSE']],
    ['a path beside it', `- path: /etc/motd\n  content: ${TEXT}\n- path: a/b.c\n  content: ${TEXT}\n`, ['motd', 'b.c']],
    ['a key, but not from a request’s path', `{"path": "/upload", "body": "${TEXT}"}`, ['body.txt']],
    ['a caption, and are numbered without a word', `![a](${dataUri(png())})\n`.repeat(2), ['a.png', 'a-2.png']],
  ]) {
    it(`come from ${from}`, async () => assert.deepEqual(await extract(text), names));
  }

  it('differ on a disk that ignores case and accents’ spelling', async () =>
    assert.deepEqual(await extract(mail(part('Caf\u00e9'), part('CAFE\u0301'))), [
      'Café',
      'CAFÉ-2',
      'Renamed "CAFÉ" to "CAFÉ-2": the name was taken.',
    ]));

  it('say that a file was unpacked', async () => {
    const text = mail(part('log.gz', base64(gzipSync('one line\n'))));
    assert.deepEqual(await extract(text), ['log.gz']);
    assert.deepEqual(await extract(text, { unpack: true }), ['log', 'Renamed "log.gz" to "log": it was unpacked.']);
  });
});
