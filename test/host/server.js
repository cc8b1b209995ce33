const { execFileSync, spawn, spawnSync } = require('node:child_process');
const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const readline = require('node:readline');
const { pathToFileURL } = require('node:url');
const { atExit, temporaryFolder } = require('./cleanup');
const { withDeadline } = require('./deadline');
const { host: defaultHost } = require('./kind');
const { defaultVersion, installVSCode } = require('./releases');
const { spawnWindowsNode, stubRegistry, windowsPath } = require('./wine');

const quietSettings = {
  'chat.disableAIFeatures': true,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'task.autoDetect': 'off',
  'typescript.disableAutomaticTypeAcquisition': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
};

/** Opening an editor takes half the time without these parts, since the browser draws in software. */
const bareSettings = {
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'explorer.autoReveal': false,
  'window.commandCenter': false,
  'workbench.activityBar.location': 'hidden',
  'workbench.experimental.modernUI': false,
  'workbench.layoutControl.enabled': false,
  'workbench.localHistory.enabled': false,
  'workbench.reduceMotion': 'on',
  'workbench.statusBar.visible': false,
};

function writeSettings(dataFolder, settings) {
  const file = path.join(dataFolder, 'data', 'User', 'settings.json');
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, JSON.stringify({ ...quietSettings, ...settings }));
}

function endProcessGroup(pid) {
  if (process.platform === 'win32') return void spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
  try {
    process.kill(-pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

function waitForPort(child, onLine) {
  const output = [];
  return new Promise((resolve, reject) => {
    for (const input of [child.stdout, child.stderr].filter(Boolean)) {
      readline.createInterface({ input }).on('line', (line) => {
        output.push(line);
        onLine(line);
        const port = /localhost:(\d+)/.exec(line)?.[1];
        if (port) resolve(port);
      });
    }
    child.on('error', reject);
    child.on('close', () => reject(new Error(`The VS Code server ended:\n${output.join('\n')}`)));
  });
}

/**
 * Starts a VS Code server on loopback, with a data folder, a token and a process group of its own.
 * `vsix` is a package to install first, which makes it a server as users have it. `extensions` are unpacked ones to install.
 */
async function startServer(options = {}) {
  const { version = defaultVersion, settings, vsix, extensions = [], trusted = true, onLine = () => {} } = options;
  const { node, main } = installVSCode(version);
  const data = temporaryFolder();
  const token = randomUUID();
  const env = { ...process.env, ...options.env, EXTENSIONS_GALLERY: '{}' };
  const onWine = (options.host ?? defaultHost) === 'windows';
  const own = (file) => (onWine ? windowsPath(file) : file);
  const uriPath = (file) => (onWine ? '/z:' : '') + pathToFileURL(file).pathname;
  const command = [own(main), '--accept-server-license-terms', '--server-data-dir', own(data.path)];

  writeSettings(data.path, { ...(options.bare && bareSettings), ...settings });
  for (const extension of extensions) {
    fs.cpSync(extension, path.join(data.path, 'extensions', path.basename(extension)), { recursive: true });
  }
  if (vsix) execFileSync(node, [...command, '--install-extension', path.resolve(vsix)], { env, stdio: 'pipe' });

  command.push('--host', '127.0.0.1', '--port', '0', '--connection-token', token, '--telemetry-level', 'off');
  // Newer servers need this flag to load an extension from the address, and with it they pop up no notification.
  if (!vsix) command.push('--enable-smoke-test-driver');
  // On loopback, compressing costs more than it saves.
  command.push('--disable-websocket-compression');
  if (trusted) command.push('--disable-workspace-trust');
  if (onWine) stubRegistry(main);
  const child = onWine
    ? spawnWindowsNode(command, { env })
    : spawn(node, command, { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const stop = atExit(() => {
    child.stop?.();
    endProcessGroup(child.pid);
    data.remove();
  });

  const port = await withDeadline(waitForPort(child, onLine), 120_000, 'The VS Code server did not start').catch(
    (error) => {
      stop();
      throw error;
    },
  );

  /** The address that opens `folder`. `paths` are start-up options such as `extensionDevelopmentPath`. */
  function address(folder, paths = {}) {
    const payload = Object.entries(paths)
      .filter(([, file]) => file)
      .map(([key, file]) => [key, `vscode-remote://localhost:${port}${uriPath(file)}`]);
    const query = new URLSearchParams({
      tkn: token,
      folder: decodeURIComponent(uriPath(folder)),
      payload: JSON.stringify([...payload, ['skipWelcome', 'true']]),
    });
    return `http://localhost:${port}/?${query}`;
  }

  return { address, stop };
}

module.exports = { startServer };
