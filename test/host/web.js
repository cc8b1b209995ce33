// With `browser` alone in its manifest, VS Code runs the extension in the browser's worker, as vscode.dev does.
// The tests stay in the server's extension host, so the very same ones drive it.
const fs = require('node:fs');
const path = require('node:path');
const { root } = require('./cache');
const { temporaryFolder } = require('./cleanup');

function webOnlyCopy() {
  const folder = temporaryFolder().path;
  const manifest = { ...require('../../package.json'), main: undefined };
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(manifest));
  for (const part of ['dist/web', 'dist/webview', 'dist/grammars', 'media'])
    fs.cpSync(path.join(root, part), path.join(folder, part), { recursive: true });
  return folder;
}

module.exports = { webOnlyCopy };
