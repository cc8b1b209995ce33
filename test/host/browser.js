const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const { chromium } = require('playwright-core');
const { cachedPackage } = require('./cache');

function findOnPath(names) {
  const folders = process.env.PATH.split(path.delimiter);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(fs.existsSync);
}

// The package's own unpacker writes to one fixed temporary path, which simultaneous runs would share.
function unpackChromium(folder) {
  const inflate = (name) => zlib.brotliDecompressSync(fs.readFileSync(path.join(folder, 'bin', `${name}.br`)));
  fs.writeFileSync(path.join(folder, 'chromium'), inflate('chromium'), { mode: 0o755 });
  for (const archive of ['swiftshader.tar', 'al2023.tar', 'fonts.tar']) {
    execFileSync('tar', ['-xf', '-'], { cwd: folder, input: inflate(archive) });
  }
  const fonts = '<fontconfig><dir prefix="relative">fonts</dir><cachedir prefix="xdg">fonts</cachedir></fontconfig>';
  fs.writeFileSync(path.join(folder, 'fonts.conf'), fonts);
}

function chromiumFromNpm() {
  const folder = cachedPackage('@sparticuz/chromium', '143.0.4', unpackChromium);
  const executablePath = path.join(folder, 'chromium');
  // A bare system has neither NSS nor fonts; the package brings both.
  const env = { ...process.env };
  if (spawnSync(executablePath, ['--version']).status !== 0) env.LD_LIBRARY_PATH = path.join(folder, 'lib');
  if (!fs.existsSync('/etc/fonts/fonts.conf')) env.FONTCONFIG_PATH = folder;
  return { executablePath, env };
}

function findBrowser() {
  const executablePath =
    process.env.VSCODE_TEST_BROWSER ?? findOnPath(['chromium-headless-shell', 'chromium', 'google-chrome']);
  if (executablePath) return { executablePath };
  if (process.platform === 'linux' && process.arch === 'x64') return chromiumFromNpm();
  return { channel: process.platform === 'win32' ? 'msedge' : 'chrome' };
}

/** Starts a headless Chromium that can resolve no name but localhost. */
function launchBrowser() {
  return chromium.launch({
    ...findBrowser(),
    args: [
      '--disable-gpu',
      '--disable-background-networking',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost',
    ],
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
}

module.exports = { launchBrowser };
