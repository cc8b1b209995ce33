// Content for tests, made on the spot so that no binary lives in the repository.
const { createCipheriv } = require('node:crypto');
const { crc32, deflateSync } = require('node:zlib');

const base64 = (content) => Buffer.from(content).toString('base64');

const dataUri = (content, type = 'image/png') => `data:${type};base64,${base64(content)}`;

const wrapped = (text, width, eol = '\n') => text.match(new RegExp(`.{1,${width}}`, 'g')).join(eol);

/** Bytes that look random, and are the same for the same seed. */
function seededBytes(size, seed = 1) {
  const key = Buffer.alloc(16);
  key.writeUInt32LE(seed);
  return createCipheriv('aes-128-ctr', key, Buffer.alloc(16)).update(Buffer.alloc(size));
}

function pngChunk(type, data) {
  const chunk = Buffer.alloc(data.length + 12);
  chunk.writeUInt32BE(data.length);
  chunk.write(type, 4, 'latin1');
  data.copy(chunk, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** `paint` is an RGBA colour, a function from x and y to one, or "noise" for an image that does not compress. */
function png(width = 16, height = width, paint = [230, 80, 40, 255]) {
  const stride = 1 + width * 4;
  const rows = paint === 'noise' ? seededBytes(stride * height) : Buffer.alloc(stride * height);
  for (let y = 0; y < height; y++) {
    rows[y * stride] = 0;
    for (let x = 0; x < width && paint !== 'noise'; x++) {
      rows.set(typeof paint === 'function' ? paint(x, y) : paint, y * stride + 1 + x * 4);
    }
  }
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    pngChunk('IHDR', header),
    pngChunk('IDAT', deflateSync(rows, { level: paint === 'noise' ? 0 : 6 })),
    pngChunk('IEND', Buffer.alloc(0)),
  ]);
}

function svg(width = 16, height = width, fill = 'teal') {
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"><rect width="${width}" height="${height}" fill="${fill}"/></svg>`;
}

/** A PDF with a page for each text. `extras` adds entries to its catalog and to each page, or gives the font's. */
function pdf(texts, extras = {}) {
  const font = `<< /Font << /F << /Type /Font ${extras.font ?? '/Subtype /Type1 /BaseFont /Helvetica'} >> >> >>`;
  const objects = [
    `<< /Type /Catalog /Pages 2 0 R ${extras.catalog ?? ''} >>`,
    `<< /Type /Pages /Count ${texts.length} /Kids [${texts.map((_, at) => `${3 + at * 2} 0 R`).join(' ')}] >>`,
    ...texts.flatMap((text, at) => {
      const drawing = `BT /F 24 Tf 72 720 Td (${text}) Tj ET 1 0 0 rg 156 246 300 300 re f`;
      const page = `/Parent 2 0 R /MediaBox [0 0 612 792] /Resources ${font} /Contents ${4 + at * 2} 0 R`;
      return [
        `<< /Type /Page ${page} ${extras.page ?? ''} >>`,
        `<< /Length ${drawing.length} >>\nstream\n${drawing}\nendstream`,
      ];
    }),
  ];
  let body = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  objects.forEach((object, at) => {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${at + 1} 0 obj\n${object}\nendobj\n`;
  });
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${body.length}\n%%EOF\n`;
  return Buffer.from(body + table + trailer, 'latin1');
}

/** Silence, in 8-bit mono at 8 kHz. */
function wav(seconds) {
  const file = Buffer.alloc(44 + seconds * 8000, 128);
  file.write('RIFF....WAVEfmt ....................data');
  const fields = { 4: file.length - 8, 16: 16, 20: 0x10001, 24: 8000, 28: 8000, 32: 0x80001, 40: file.length - 44 };
  for (const [offset, value] of Object.entries(fields)) file.writeUInt32LE(value, Number(offset));
  return file;
}

/** A token whose signature is random bytes. */
function jwt(claims, header = { alg: 'HS256', typ: 'JWT' }) {
  const parts = [JSON.stringify(header), JSON.stringify(claims), header.alg === 'none' ? '' : seededBytes(32)];
  return parts.map((part) => Buffer.from(part).toString('base64url')).join('.');
}

module.exports = { base64, dataUri, jwt, pdf, png, seededBytes, svg, wav, wrapped };
