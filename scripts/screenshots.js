// Remakes media/screenshots from examples/, in a real VS Code: `npm run screenshots -- [NAME...]`.
const fs = require('node:fs');
const path = require('node:path');
const { openWorkbench, root, temporaryFolder } = require('../test/host');
const { until } = require('../test/until');

const output = path.join(root, 'media', 'screenshots');
/** For highlighting, fading and the like, which give no sign of being done. */
const SETTLE_MS = 1500;

const settings = {
  'breadcrumbs.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.hover.above': false,
  'editor.lightbulb.enabled': 'off',
  'editor.minimap.enabled': false,
  'editor.occurrencesHighlight': 'off',
  'window.title': '${rootName}',
  'workbench.activityBar.location': 'hidden',
  'workbench.statusBar.visible': false,
};

/** Moves the pointer into the value on the line with this text. A locator's own click would scroll a long line. */
async function pointAt({ page }, text) {
  // Highlighting replaces the line's element.
  const { x, y } = await until(() => page.locator('.view-line', { hasText: text }).boundingBox());
  await page.mouse.move(x + 200, y + 8, { steps: 2 });
  return { click: () => page.mouse.click(x + 200, y + 8) };
}

const scenes = {
  async hover(workbench) {
    await workbench.openFile('api-reply.json');
    await workbench.page.locator('.view-line span[class*="ced-"]').first().waitFor();
    await pointAt(workbench, '"banner"');
    await workbench.page.locator('.monaco-hover:visible img').waitFor();
  },

  async view(workbench) {
    await workbench.openFile('secret.yaml');
    await workbench.runCommand('Open Decoded View');
    await workbench.page.locator('.view-line', { hasText: 'db.example.com' }).waitFor();
  },

  async decode(workbench) {
    await workbench.openFile('api-reply.json');
    await (await pointAt(workbench, '"logs"')).click();
    await workbench.runCommand('Decode As...');
    await workbench.page.locator('.quick-input-list', { hasText: 'checkout' }).waitFor();
  },

  async edit(workbench) {
    await workbench.openFile('secret.yaml');
    await (await pointAt(workbench, 'config.json')).click();
    await workbench.runCommand('Edit Decoded');
    await workbench.page.locator('.view-line', { hasText: 'db.example.com' }).waitFor();
  },

  async preview(workbench) {
    await workbench.openFile('sunset.png.b64');
    await workbench.webview().locator('img').waitFor();
  },
};

async function main() {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(scenes);
  const folder = path.join(temporaryFolder().path, 'examples');
  fs.cpSync(path.join(root, 'examples'), folder, { recursive: true });
  const workbench = await openWorkbench({ folder, settings, viewport: { width: 960, height: 420 } });
  const { page } = workbench;
  try {
    await workbench.setTheme('Dark Modern');
    await workbench.evaluate(({ commands }) => commands.executeCommand('workbench.action.closeSidebar'));
    for (const name of names) {
      await scenes[name](workbench);
      await page.waitForTimeout(SETTLE_MS);
      await page.screenshot({ path: path.join(output, `${name}.png`) });
      console.log(`media/screenshots/${name}.png`);
      await page.keyboard.press('Escape');
      await page.mouse.move(0, 0);
      await workbench.closeAll();
    }
  } finally {
    await workbench.close();
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
