// Assembles the codec's WebAssembly into a TypeScript file, so that the source loads as it is, with no build.
const fs = require('node:fs');
const path = require('node:path');

const codec = path.join(__dirname, '..', 'src', 'codec');

async function assemble() {
  const wabt = await require('wabt')();
  const parsed = wabt.parseWat('kernel.wat', fs.readFileSync(path.join(codec, 'kernel.wat'), 'utf8'));
  parsed.validate();
  return Uint8Array.from(parsed.toBinary({}).buffer);
}

async function write() {
  const file = path.join(codec, 'kernel-code.ts');
  const prettier = require('prettier');
  const source = `// Made from kernel.wat by \`npm run assemble\`.
export const KERNEL_CODE = new Uint8Array([${(await assemble()).join(', ')}]);`;
  fs.writeFileSync(file, await prettier.format(source, { ...(await prettier.resolveConfig(file)), filepath: file }));
}

if (require.main === module) void write();

module.exports = { assemble };
