// Packs PDF.js's character maps, as src/preview/pdf-assets.ts reads them. One by one they take over twice the room.
const fs = require('node:fs');
const path = require('node:path');
const { brotliCompressSync, constants } = require('node:zlib');

function writeCmaps(folder, target, { quick }) {
  const names = fs.readdirSync(folder).filter((name) => name.endsWith('.bcmap'));
  const maps = names.sort().map((name) => fs.readFileSync(path.join(folder, name)));
  const index = JSON.stringify(names.map((name, at) => [name, maps[at].length]));
  const params = { [constants.BROTLI_PARAM_QUALITY]: quick ? 2 : 9 };
  fs.writeFileSync(target, brotliCompressSync(Buffer.concat([Buffer.from(`${index}\n`), ...maps]), { params }));
}

module.exports = { writeCmaps };
