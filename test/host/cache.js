const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { npm } = require('../../scripts/npm');

const root = path.join(__dirname, '..', '..');
const cache = path.join(root, '.vscode-test');

/**
 * Returns a folder of the cache, which `fill(folder)` makes the first time.
 * The folder gets its name only once it is whole, so interrupted and simultaneous runs are safe.
 */
function cached(name, fill) {
  fs.mkdirSync(cache, { recursive: true });
  const folder = path.join(fs.realpathSync(cache), name);
  if (fs.existsSync(folder)) return folder;

  console.error(`Installing ${name} into .vscode-test…`);
  const staging = fs.mkdtempSync(`${folder}.partial-`);
  try {
    fill(path.join(staging, 'package'));
    fs.renameSync(path.join(staging, 'package'), folder);
  } catch (error) {
    if (!fs.existsSync(folder)) throw error;
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
  return folder;
}

/** Unpacks an npm package, and calls `prepare(folder)`. */
function cachedPackage(name, version, prepare = () => {}) {
  return cached(`${path.basename(name)}-${version}`, (folder) => {
    const staging = path.dirname(folder);
    npm(['pack', `${name}@${version}`], staging);
    execFileSync('tar', ['-xzf', fs.readdirSync(staging)[0]], { cwd: staging });
    prepare(folder);
  });
}

module.exports = { root, cached, cachedPackage };
