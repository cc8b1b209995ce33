// Assembles each kernel's WebAssembly into a TypeScript file, so that the source loads as it is, with no build.
const fs = require('node:fs');
const path = require('node:path');

const FOLDERS = ['codec', 'text'];
const fileIn = (folder, name) => path.join(__dirname, '..', 'src', folder, name);

async function assemble(folder) {
  const wabt = await require('wabt')();
  const parsed = wabt.parseWat('kernel.wat', fs.readFileSync(fileIn(folder, 'kernel.wat'), 'utf8'));
  parsed.validate();
  return Uint8Array.from(parsed.toBinary({}).buffer);
}

async function write(folder) {
  const file = fileIn(folder, 'kernel-code.ts');
  const prettier = require('prettier');
  const source = `// Made from kernel.wat by \`npm run assemble\`.
export const KERNEL_CODE = new Uint8Array([${(await assemble(folder)).join(', ')}]);`;
  fs.writeFileSync(file, await prettier.format(source, { ...(await prettier.resolveConfig(file)), filepath: file }));
}

if (require.main === module) FOLDERS.forEach(write);

module.exports = { assemble };
