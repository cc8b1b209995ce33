// What the features in the editor cost, in a real VS Code.
/* global document, MutationObserver */
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { openWorkbench, root } = require('../host');
const { dataUri, png, seededBytes } = require('../samples');
const { until } = require('../until');
const { printTable } = require('./table');

const OURS = 'base64-lens.base64-lens';
const KEYS = 30;
/** So slow that every key sets off all the work that waits for a pause, diagnostics included. */
const KEY_INTERVAL = 500;

const distinct = (image, seed) => Buffer.concat([image, seededBytes(8, seed)]);

/** 10 MB. Its lines stay under the length at which VS Code starts to wrap them. */
function thousandImages(round) {
  const image = png(42, 42, 'noise');
  const lines = Array.from({ length: 1000 }, (_, at) => {
    return `icon${at} = "${dataUri(distinct(image, round * 1000 + at))}"\n# ${'Some words. '.repeat(32)}\n`;
  });
  return lines.join('');
}

/**
 * Loading the code and calling `activate`, by VS Code's own clocks, while the whole window starts. Its list of running
 * extensions shows more: that figure also counts the loading of each extension ahead of this one in the same batch.
 */
async function activation(workbench) {
  await workbench.reload();
  await until(() => workbench.evaluate((vscode, id) => vscode.extensions.getExtension(id).isActive, OURS));
  await workbench.evaluate((vscode) => vscode.commands.executeCommand('perfview.show'));
  const rowsOf = (vscode, ids) => {
    const lines = vscode.window.activeTextEditor?.document.getText().split('\n') ?? [];
    const rows = ids.map((id) => lines.find((line) => line.startsWith(`| ${id} `)));
    const marks = globalThis.MonacoPerformanceMarks.getMarks();
    const at = (name) => marks.find((mark) => mark.name === `code/extHost/${name}`)?.startTime;
    const loading = ids.map((id) => at(`didLoadExtensionCode/${id}`) - at(`willLoadExtensionCode/${id}`));
    return rows.every(Boolean) && rows.map((row, index) => [loading[index], ...row.split('|').slice(3, 5).map(Number)]);
  };
  const [ours, emmet] = await until(() => workbench.evaluate(rowsOf, [OURS, 'vscode.emmet']), 'the times');
  const [own, withWait, call] = ours;
  return [own + call, emmet[0] + emmet[2], withWait + call];
}

/** Resolves to the time at which each image on screen has a decoration in the page. */
function decorated(page) {
  return page.evaluate(
    () =>
      new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          const lines = [...document.querySelectorAll('.view-line')].filter((line) =>
            line.textContent.startsWith('icon'),
          );
          if (lines.length < 10 || !lines.every((line) => line.querySelector('[class*="ced-"]'))) return;
          observer.disconnect();
          resolve(Date.now());
        });
        observer.observe(document.body, { childList: true, subtree: true });
      }),
  );
}

/** Runs in the extension host. Gives the time at which VS Code tells of the editor. */
async function show(vscode, file, asPeer) {
  let told;
  const listener = vscode.window.onDidChangeVisibleTextEditors(([editor]) => {
    told ??= Date.now();
    if (!asPeer) return;
    const type = vscode.window.createTextEditorDecorationType({ before: { contentText: '#' } });
    editor.setDecorations(
      type,
      Array.from({ length: 20 }, (_, at) => new vscode.Range(at * 2, 9, at * 2, 10)),
    );
  });
  await vscode.window.showTextDocument(vscode.Uri.file(file));
  listener.dispose();
  return told;
}

/** Runs in the extension host. A breakpoint that never stops notes when a decoration type was last made. */
async function watchDecorations(vscode) {
  const session = (globalThis.watching = new (require('node:inspector/promises').Session)());
  session.connect();
  globalThis.watched = vscode.window.createTextEditorDecorationType;
  await session.post('Debugger.enable');
  const { objectId } = (await session.post('Runtime.evaluate', { expression: 'watched' })).result;
  await session.post('Debugger.setBreakpointOnFunctionCall', { objectId, condition: '!(lastMade = Date.now())' });
  // Its first hit makes V8 parse the extension host anew, which takes a quarter of a second.
  globalThis.watched({}).dispose();
  globalThis.lastMade = undefined;
}

/** From when VS Code tells of the editor until the last thumbnail is set, and until those on screen are in the page. */
async function opening(workbench, file) {
  await workbench.evaluate(watchDecorations);
  const [inPage, told] = await Promise.all([decorated(workbench.page), workbench.evaluate(show, file, false)]);
  const set = await workbench.evaluate(() => (globalThis.watching.disconnect(), globalThis.lastMade));
  return [set - told, inPage - told];
}

/** What the window alone takes: a peer sets one character before each image at once, and reads nothing. */
async function peerOpening(workbench, file) {
  await workbench.setSettings({ 'base64Lens.thumbnails.enabled': false });
  const [inPage, told] = await Promise.all([decorated(workbench.page), workbench.evaluate(show, file, true)]);
  await workbench.closeAll();
  await workbench.setSettings({ 'base64Lens.thumbnails.enabled': undefined });
  return inPage - told;
}

/** Milliseconds of the extension host's CPU profile with our code on the stack, so with the API calls that it makes. */
async function ourTime(workbench, action) {
  await workbench.evaluate(async () => {
    const session = (globalThis.profiling = new (require('node:inspector/promises').Session)());
    session.connect();
    await session.post('Profiler.enable');
    await session.post('Profiler.setSamplingInterval', { interval: 250 });
    await session.post('Profiler.start');
  });
  await action();
  const { nodes, samples, timeDeltas } = await workbench.evaluate(async () => {
    const { profile } = await globalThis.profiling.post('Profiler.stop');
    globalThis.profiling.disconnect();
    return profile;
  });
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const ours = new Set();
  (function mark({ id, callFrame, children = [] }, isOurs) {
    isOurs ||= callFrame.url.includes(`${path.basename(root)}/dist/`);
    if (isOurs) ours.add(id);
    for (const child of children) mark(byId.get(child), isOurs);
  })(nodes[0], false);
  if (ours.size === 0) throw new Error('The profile holds none of our code.');
  return samples.reduce((sum, id, at) => sum + (ours.has(id) ? timeDeltas[at] : 0), 0) / 1000;
}

async function keystroke(workbench) {
  await workbench.evaluate((vscode) => {
    const editor = vscode.window.activeTextEditor;
    editor.selection = new vscode.Selection(1001, 2, 1001, 2);
    editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenter);
  });
  // The first check of the whole file is no part of a keystroke. Its last line is marked when that is done.
  await workbench.page.locator('.statusbar-item[id="status.problems"]', { hasText: /0\s+1/ }).waitFor();
  const type = () => workbench.page.keyboard.type('x'.repeat(KEYS), { delay: KEY_INTERVAL });
  return (await ourTime(workbench, type)) / KEYS;
}

/** Through VS Code and back, for an image that has had no hover yet. */
async function hover(workbench, name) {
  await workbench.openFile(name);
  await workbench.page.locator('.view-line [class*="ced-"]').waitFor();
  await sleep(1000);
  return workbench.evaluate(async (vscode) => {
    const { uri } = vscode.window.activeTextEditor.document;
    const start = performance.now();
    const hovers = await vscode.commands.executeCommand('vscode.executeHoverProvider', uri, new vscode.Position(0, 50));
    if (!hovers.some(({ contents }) => contents[1]?.value.startsWith('!['))) throw new Error('The hover has no image.');
    return performance.now() - start;
  });
}

exports.run = async ({ rounds = 5 } = {}) => {
  const settings = { 'workbench.editorLargeFileConfirmation': 100, 'editor.quickSuggestions': { other: 'off' } };
  const workbench = await openWorkbench({ settings });
  const write = (name, text) => {
    const file = path.join(workbench.folder, name);
    fs.writeFileSync(file, text);
    return file;
  };
  const measured = [];
  try {
    for (let round = 0; round < rounds; round++) {
      // Each round has a new extension host, so nothing is warm or cached.
      const times = await activation(workbench);
      await workbench.closeAll();
      const text = `${thousandImages(round)}"${dataUri(png(), 'image/gif')}"\n`;
      times.push(...(await opening(workbench, write(`icons-${round}.txt`, text))));
      times.push(await keystroke(workbench));
      await workbench.closeAll();
      times.push(await peerOpening(workbench, write(`peer-${round}.txt`, text)));
      const photograph = dataUri(distinct(png(1145, 1145, 'noise'), round));
      times.push(await hover(workbench, write(`large-${round}.txt`, `"${photograph}"\n`)));
      measured.push(times);
      await workbench.closeAll();
    }
  } finally {
    await workbench.close();
  }
  const rows = [
    ['activation', 50],
    ['activation of Emmet, in the same start'],
    ['activation with the wait for other extensions, as VS Code lists it'],
    ['visible thumbnails set, on opening 10 MB with 1,000 images', 200],
    ['the same, drawn in the page'],
    ['our time for a keystroke in that file', 5],
    ['a plain decoration that a peer sets at once, drawn in the page'],
    ['hover on a 5 MiB image', 150],
  ].map(([name, target], at) => {
    const sorted = measured.map((times) => times[at]).sort((one, other) => one - other);
    return [
      name,
      ...[sorted[sorted.length >> 1], sorted[0]].map((time) => `${time.toFixed(1)} ms`),
      target ? `under ${target} ms` : '',
    ];
  });
  printTable(['in VS Code', `median of ${rounds}`, 'best', 'target'], rows);
};
