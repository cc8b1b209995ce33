const path = require('node:path');
const { LONGEST_WAIT_MS } = require('../until');
const { launchBrowser } = require('./browser');
const { root } = require('./cache');
const { atExit, temporaryFolder } = require('./cleanup');
const { host } = require('./kind');
const { isNoise } = require('./noise');
const { startServer } = require('./server');
const { webOnlyCopy } = require('./web');

/**
 * Starts a server and a browser page for it, which `open()` then points at the workbench.
 * `failure` rejects as soon as an extension fails to activate or the page or the extension host dies.
 */
async function startSession(options) {
  const { vsix, viewport = { width: 1280, height: 800 }, deviceScaleFactor } = options;
  const folder = options.folder ? path.resolve(options.folder) : temporaryFolder().path;
  const consoleErrors = [];

  let fault;
  let reject;
  const failure = new Promise((_, rejectFailure) => (reject = rejectFailure));
  failure.catch(() => {});
  function fail(message) {
    fault ??= new Error(message);
    reject(fault);
  }
  // A caller that never closes must not hide a fault.
  const reportFault = atExit(() => {
    if (!fault) return;
    console.error(fault.message);
    process.exitCode ||= 1;
  });

  function onLine(line) {
    if (/Extension Host Process exited with code: (?!0,)/.test(line)) fail(`The extension host crashed: ${line}`);
  }
  const server = await startServer({ ...options, onLine });
  const browser = await launchBrowser().catch((error) => {
    server.stop();
    throw error;
  });

  const permissions = ['clipboard-read', 'clipboard-write'];
  const page = await browser.newPage({ viewport, deviceScaleFactor, permissions });
  page.setDefaultTimeout(LONGEST_WAIT_MS);
  page.on('crash', () => fail('The browser page crashed.'));
  function onError(text) {
    if (!isNoise(text)) consoleErrors.push(text);
  }
  page.on('pageerror', (error) => onError(error.message));
  page.on('console', (message) => {
    // The built-in npm extension starts with any JSON file, and fails where the server has no ripgrep.
    if (/Activating extension '(?!vscode\.npm').* failed/.test(message.text())) fail(message.text());
    if (message.type() === 'error') onError(`${message.text()} (${message.location().url})`);
  });

  async function open(paths) {
    const extensionDevelopmentPath = vsix ? undefined : (options.host ?? host) === 'web' ? webOnlyCopy() : root;
    await page.goto(server.address(folder, { extensionDevelopmentPath, ...paths }));
  }

  async function close() {
    const found = fault;
    // The page would report the lost connection as an error.
    await browser.close().finally(server.stop);
    fault = undefined;
    reportFault();
    if (found) throw found;
  }

  return { page, folder, consoleErrors, failure, open, close };
}

module.exports = { startSession };
