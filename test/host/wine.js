// Windows' own Node under Wine. Paths, letter case and line ends are those of Windows; locks, ACLs and speed are Wine's.
const { execFileSync, spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { PassThrough } = require('node:stream');
const esbuild = require('esbuild');
const { cached, root } = require('./cache');
const { atExit, temporaryFolder } = require('./cleanup');
const { hasMicromamba, nodeFromCondaForge } = require('./conda');

const NODE_VERSION = '20.20.0';
// Wine would offer to download .NET and a browser engine.
const settings = (prefix) => ({ WINEPREFIX: prefix, WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=' });

/** Wine shows the whole file system as the drive Z. */
const windowsPath = (file) => `Z:${file.replaceAll('/', '\\')}`;

function windowsNode() {
  if (process.env.WINDOWS_NODE) return path.resolve(process.env.WINDOWS_NODE);
  if (hasMicromamba()) return path.join(nodeFromCondaForge(NODE_VERSION, 'win-64'), 'node.exe');
  throw new Error('Set WINDOWS_NODE to the node.exe of Node 20 for Windows, or install micromamba.');
}

function winePrefix() {
  if (spawnSync('wine', ['--version']).error) throw new Error('Install Wine: on Debian, the packages wine and wine64.');
  return cached('wine', (prefix) => {
    const options = { env: { ...process.env, ...settings(prefix) }, stdio: 'ignore' };
    execFileSync('wine', ['wineboot', '--init'], options);
    execFileSync('wine', ['winecfg', '-v', 'win10'], options);
    execFileSync('wineserver', ['--wait'], options);
  });
}

/** Ends every process of our own prefix. */
function endWine() {
  spawnSync('wineserver', ['--kill'], { env: { ...process.env, ...settings(winePrefix()) } });
}

/** Node cannot write to a Unix pipe there, so the child's `stdout` follows a file that takes both of its outputs. */
function spawnWindowsNode(args, { env, cwd = root } = {}) {
  const log = path.join(temporaryFolder().path, 'output');
  const [writing, reading] = [fs.openSync(log, 'a'), fs.openSync(log, 'r')];
  const options = { cwd, env: { ...process.env, ...env, ...settings(winePrefix()) }, detached: true };
  const child = spawn('wine', [windowsNode(), ...args], { ...options, stdio: ['ignore', writing, writing] });
  const stdout = new PassThrough();
  const follow = () => stdout.write(fs.readFileSync(reading));
  const watcher = fs.watch(log, follow).unref();
  child.on('exit', () => {
    watcher.close();
    follow();
    stdout.end();
  });
  return Object.assign(child, { stdout, stop: atExit(endWine) });
}

/** A copy of the tests with the source as JavaScript, since the compiler that is installed here is not one for Windows. */
function compiledCheckout() {
  const folder = temporaryFolder().path;
  for (const part of ['test', 'scripts', 'dist', 'docs', 'examples', 'package.json', 'src/codec'])
    fs.cpSync(path.join(root, part), path.join(folder, part), { recursive: true });
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(folder, 'node_modules'));
  const outdir = path.join(folder, 'src');
  esbuild.buildSync({ absWorkingDir: root, entryPoints: ['src/**/*.ts'], outdir, format: 'cjs', logLevel: 'error' });
  return folder;
}

/** Its native part is not built. Nothing but Windows loads it. */
function stubRegistry(main) {
  const file = path.join(main, '../../node_modules/@vscode/windows-registry/dist/index.js');
  fs.writeFileSync(file, 'exports.GetStringRegKey = exports.GetDWORDRegKey = () => undefined;\n');
}

module.exports = { compiledCheckout, spawnWindowsNode, stubRegistry, windowsPath };
