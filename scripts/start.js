// Opens the extension on examples/: in desktop VS Code if there is one, else in a VS Code server for the browser.
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { root } = require('../test/host/cache');
const { temporaryFolder } = require('../test/host/cleanup');
const { startServer } = require('../test/host/server');
const { npm } = require('./npm');

const examples = path.join(root, 'examples');

function code(...args) {
  // On Windows it is a batch file, which only a shell can start.
  const shell = process.platform === 'win32';
  return spawnSync('code', shell ? args.map((arg) => `"${arg}"`) : args, { shell, encoding: 'utf8' });
}

async function main() {
  if (!process.argv.includes('--browser') && code('--version').status === 0) {
    npm(['run', 'build:quick'], root);
    const { status, stderr } = code('--new-window', `--extensionDevelopmentPath=${root}`, examples);
    if (status === 0) return console.log('Base64 Lens is open in a new VS Code window.');
    console.error(`Desktop VS Code did not open, so the server takes its place.\n${stderr}`);
  }
  console.log('Packaging the extension…');
  const vsix = path.join(temporaryFolder().path, 'base64-lens.vsix');
  npm(['run', 'package', '--', '--out', vsix], root);
  // Compare Decoded reads the examples from this repository's HEAD.
  const settings = { 'git.enabled': true, 'git.openRepositoryInParentFolders': 'always' };
  const server = await startServer({ vsix, settings });
  const address = server.address(examples);
  console.log(`\nOpen Base64 Lens in your browser:\n\n  ${address}\n\nPress Ctrl+C to stop.`);
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
