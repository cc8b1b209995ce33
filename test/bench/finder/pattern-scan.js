// The peer for logs: one regular expression, Buffer.from and JSON.parse. It prints the size of each finding.
const fs = require('node:fs');

const sizes = [];
for (const [digits] of fs.readFileSync(process.argv[2], 'latin1').matchAll(/[A-Za-z\d+/]{24,}={0,2}/g)) {
  const bytes = Buffer.from(digits, 'base64');
  try {
    JSON.parse(bytes.toString());
    sizes.push(bytes.length);
  } catch {
    // Not JSON, so no finding.
  }
}
console.log(sizes.join('\n'));
