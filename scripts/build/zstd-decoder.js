// The reference zstd decoder as WebAssembly, in Base64. The package's own wrapper starts only asynchronously, and checks
// no error, so only the code is taken from it. A bundle holds the result of this file.
const fs = require('node:fs');

const file = require.resolve('zstddec/stream');
// "AGFzbQ" is how every WebAssembly module starts.
const [code] = /AGFzbQ[A-Za-z\d+/=]+/.exec(fs.readFileSync(file, 'utf8'));

module.exports = { code };
