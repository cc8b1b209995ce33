const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { openWorkbench } = require('../host');
const { GREEN, IMAGES, pngClaiming, svgBomb } = require('../images');
const { base64, dataUri, jwt, png, seededBytes, svg, wrapped } = require('../samples');
const { until } = require('../until');
const { isNear, look } = require('./pixels');

const green = IMAGES['image/png'];
const THUMBNAIL = '.view-line span[class*="ced-"]';

describe('in the editor', () => {
  let workbench, page;
  const requests = [];
  const command = (id, ...args) =>
    workbench.evaluate((vscode, ...all) => vscode.commands.executeCommand(...all), id, ...args);

  before(async () => {
    workbench = await openWorkbench({ bare: true, settings: { 'editor.lineHeight': 20, 'editor.hover.delay': 50 } });
    ({ page } = workbench);
    page.on('request', (request) => requests.push(request.url()));
  });

  afterEach(async () => {
    await page.mouse.move(0, 0);
    await workbench.closeAll();
  });

  after(() => workbench?.close());

  async function open(name, text) {
    fs.writeFileSync(path.join(workbench.folder, name), text);
    await workbench.openFile(name);
    await page.locator('.view-line').first().waitFor();
  }

  /** The thumbnails on screen, in reading order. */
  function thumbnails() {
    return page.locator(THUMBNAIL).evaluateAll((spans) =>
      spans
        .map((span) => {
          const { x, y } = span.getBoundingClientRect();
          return { x, y, address: /^url\("(.*)"\)$/.exec(getComputedStyle(span, '::before').content)?.[1] };
        })
        .filter(({ address }) => address)
        .sort((one, other) => one.y - other.y || one.x - other.x),
    );
  }

  const untilThumbnails = (count) =>
    until(async () => {
      const all = await thumbnails();
      return all.length === count && all;
    }, `${count} thumbnails`);

  const moveCursor = (line, column) =>
    workbench.evaluate(
      (vscode, ...at) => void (vscode.window.activeTextEditor.selection = new vscode.Selection(...at, ...at)),
      line,
      column,
    );

  /** Rests the pointer on a line, some way in. */
  async function hoverOn(line, x = 150) {
    const hover = page.locator('.monaco-hover:visible');
    await page.mouse.move(0, 0);
    await page.keyboard.press('Escape');
    await hover.waitFor({ state: 'hidden' });
    const box = await page.locator('.editor-instance .view-lines').first().boundingBox();
    await until(async () => {
      await page.mouse.move(box.x + x, box.y + line * 20 + 10, { steps: 2 });
      return (await hover.getByRole('link', { name: 'Preview' }).count()) > 0;
    }, 'the hover');
    return hover;
  }

  it('every format gets a thumbnail in proportion, whatever its label or wrapping', async () => {
    const lines = [
      ...Object.values(IMAGES).map((bytes) => `url(${dataUri(bytes, 'application/octet-stream')})`),
      `"${base64(green)}"`,
      `"data:image/svg+xml,${encodeURIComponent(IMAGES['image/svg+xml'])}"`,
      `a{b:url(${dataUri(green)})}`.repeat(3),
      `\n${wrapped(base64(green), 64)}\n`,
      `"${base64('Text gets no thumbnail at all.')}"`,
    ];
    await open('formats.txt', lines.join('\n'));
    for (const { address } of await untilThumbnails(14)) {
      const { width, height, middle } = await page.evaluate(look, address);
      assert.deepEqual([width, height], [27, 18]);
      assert.ok(isNear(middle, GREEN), `${middle}`);
    }
  });

  it('a black icon is set on light, and a white one on dark', async () => {
    const dot = (colour) => png(18, 18, (x, y) => (Math.hypot(x - 9, y - 9) < 4 ? [...colour, 255] : [0, 0, 0, 0]));
    await open('icons.txt', [dot([0, 0, 0]), dot([255, 255, 255])].map((icon) => `"${dataUri(icon)}"`).join('\n'));
    for (const { address } of await untilThumbnails(2)) {
      const { middle, edge } = await page.evaluate(look, address);
      assert.ok(Math.abs(middle[0] - edge[0]) > 150, `${middle} on ${edge}`);
    }
  });

  it('thumbnails stay through every frame of typing, and follow a change of picture', async () => {
    await open('typing.txt', `"${dataUri(green)}"\n`);
    const [before] = await untilThumbnails(1);
    await page.evaluate((selector) => {
      window.framesWithout = 0;
      (function watch() {
        if (document.querySelectorAll(selector).length !== 1) window.framesWithout++;
        window.watching = requestAnimationFrame(watch);
      })();
    }, THUMBNAIL);
    await page.keyboard.type('logo = ', { delay: 130 });
    assert.equal(await page.evaluate(() => (cancelAnimationFrame(window.watching), window.framesWithout)), 0);
    assert.ok((await thumbnails())[0].x > before.x);

    await workbench.evaluate(
      (vscode, text) => vscode.window.activeTextEditor.edit((edit) => edit.replace(new vscode.Range(0, 0, 1, 0), text)),
      `"${dataUri(png(8, 8, [0, 0, 255, 255]))}"`,
    );
    await until(async () =>
      isNear((await page.evaluate(look, (await untilThumbnails(1))[0].address)).middle, [0, 0, 255]),
    );
  });

  it('untitled, split and diff editors get them, and a command and a setting change them', async () => {
    await workbench.evaluate(async (vscode, content) => {
      await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content, language: 'ini' }));
    }, dataUri(green));
    await untilThumbnails(1);
    await command('workbench.action.splitEditor');
    await untilThumbnails(2);
    await workbench.runCommand('Toggle Thumbnails');
    await untilThumbnails(0);
    await workbench.setSettings({ 'base64Lens.thumbnails.enabled': undefined, 'base64Lens.thumbnails.height': 10 });
    await until(async () => (await page.evaluate(look, (await untilThumbnails(2))[0].address)).height === 10);
    await workbench.setSettings({ 'base64Lens.thumbnails.height': undefined });

    await command('workbench.action.joinAllGroups');
    await command('workbench.action.closeSidebar');
    const files = [green, png()].map((bytes, at) => {
      const file = path.join(workbench.folder, `side-${at}.txt`);
      fs.writeFileSync(file, dataUri(bytes));
      return file;
    });
    await workbench.evaluate(
      (vscode, both) => vscode.commands.executeCommand('vscode.diff', ...both.map((file) => vscode.Uri.file(file))),
      files,
    );
    await until(async () => new Set((await thumbnails()).map(({ address }) => address)).size === 2);
  });

  it('only what is in view is decorated, and scrolling brings the rest', async () => {
    const lines = Array.from({ length: 2000 }, (_, at) => `"${dataUri(png(4, 4, [at % 256, at >> 8, 200, 255]))}"`);
    await open('many.txt', [...lines, `"${dataUri(green)}"`].join('\n'));
    await until(async () => (await thumbnails()).length > 20);
    await command('cursorBottom');
    await until(async () => {
      const last = (await thumbnails()).at(-1);
      return last && isNear((await page.evaluate(look, last.address)).middle, GREEN);
    });
    const countRules = () =>
      [...document.styleSheets]
        .flatMap((sheet) => [...sheet.cssRules])
        .filter(({ selectorText }) => /\.ced-.*::before/.test(selectorText)).length;
    await until(async () => (await page.evaluate(countRules)) < 100);
  });

  it('a long document gets its thumbnails, in each editor', async () => {
    await open('long.txt', `"${dataUri(green)}"\n"${dataUri(png(30, 10))}"\n${'Some words.\n'.repeat(30_000)}`);
    await untilThumbnails(2);
    await command('workbench.action.splitEditorDown');
    await untilThumbnails(4);
  });

  it('a multi-megabyte image gets a thumbnail and a hover', async () => {
    const large = Buffer.concat([png(600, 400, [...GREEN, 255]), seededBytes(2 << 20)]);
    await open('large.txt', `"${dataUri(large)}"\n`);
    const [{ address }] = await untilThumbnails(1);
    assert.ok(isNear((await page.evaluate(look, address)).middle, GREEN));
    const hover = await hoverOn(0);
    assert.match(await hover.innerText(), /PNG image · 600 × 400 · 2 MiB/);
    const shown = await page.evaluate(look, await hover.locator('img').getAttribute('src'));
    assert.deepEqual([shown.width, isNear(shown.middle, GREEN)], [600, true]);
  });

  it('hovers explain images, text, tokens, certificates and bytes, and a link acts on its payload', async () => {
    const certificate = fs.readFileSync(path.join(__dirname, '../../examples/certificate.pem'), 'utf8');
    const lines = [
      `"${dataUri(green)}"`,
      jwt({ sub: 'me', exp: 86_400 }),
      `"${base64(seededBytes(300))}"`,
      `"${base64('{"port":8080,"host":"db"}')}"`,
    ];
    await open('odd (name) %22 #1.txt', `${lines.join('\n')}\n${certificate}`);
    const picture = (await hoverOn(0)).locator('img');
    await until(async () => (await picture.evaluate((image) => image.naturalWidth)) === 24);
    assert.match(
      await (await hoverOn(1)).innerText(),
      /Expired \d+ years ago\. The signature was not verified\.[^]*1970-01-02/,
    );
    assert.match(await (await hoverOn(2)).innerText(), /Binary data · 300 bytes[^]*0010\s/);
    assert.match(await (await hoverOn(5)).innerText(), /Subject.*shop\.example\.com/);
    const hover = await hoverOn(3);
    await until(() =>
      hover.locator('[class^=mtk]').evaluateAll((spans) => new Set(spans.map((span) => span.className)).size > 2),
    );
    await hover.getByRole('link', { name: 'Decode' }).click();
    await page.locator('.view-line', { hasText: '"{"port":8080,"host":"db"}"' }).waitFor();
  });

  it('hostile text and images make no link, run nothing and fetch nothing', async () => {
    const bait = new URL('/bait', page.url());
    const markdown = `  \`\`\`\n\`\`\`\`\n[run](command:workbench.action.newWindow) ![](${bait}) <img src="${bait}"> $(bug)`;
    const image = svg().replace(
      '<rect',
      `<script>fetch("${bait}")</script><style>@import url(${bait});</style><image href="${bait}" width="9" height="9"/>$&`,
    );
    const lines = [
      `"${base64(markdown)}"`,
      jwt({ name: markdown }, { alg: markdown }),
      `"${dataUri(image, 'image/svg+xml')}"`,
      `"${dataUri(pngClaiming(60_000, 60_000))}"`,
      `"${dataUri(svgBomb(), 'image/svg+xml')}"`,
    ];
    await open('hostile.txt', lines.join('\n'));
    await untilThumbnails(3);
    for (const line of [0, 1]) {
      const hover = await hoverOn(line, 300);
      assert.match(await hover.innerText(), /\[run\]\(command:/);
      assert.equal(await hover.locator('img, .codicon-bug, a:not([data-href^="command:base64Lens."])').count(), 0);
    }
    const picture = (await hoverOn(2, 300)).locator('img');
    await until(() => picture.evaluate((each) => each.complete && each.naturalWidth > 0));
    assert.match(await (await hoverOn(3, 300)).innerText(), /60000 × 60000[^]*Not drawn/);
    assert.match(await (await hoverOn(4, 300)).innerText(), /Not drawn/);
    assert.deepEqual(
      requests.filter((url) => url.startsWith(bait.href)),
      [],
    );
  });

  it('a wrong type is marked, and its quick fix mends it', async () => {
    await open('wrong.txt', `"${dataUri(green, 'image/gif')}"`);
    await page.locator('.squiggly-warning').waitFor();
    await moveCursor(0, 5);
    await command('editor.action.quickFix');
    await page.locator('.action-widget').getByText('Base64: Open Preview').waitFor();
    await page.keyboard.press('Enter');
    await page.locator('.view-line', { hasText: 'data:image/png;' }).waitFor();
    await page.locator('.squiggly-warning').waitFor({ state: 'detached' });
  });

  it('Toggle Collapse shortens payloads to a label, and Go to Next Payload opens one', async () => {
    await open('collapse.txt', `one = "${dataUri(green)}";\ntwo = "${base64(seededBytes(300))}";`);
    const shown = () => page.locator('.editor-instance .view-lines').innerText();
    const labels = () =>
      page.locator(THUMBNAIL).evaluateAll((spans) =>
        spans
          .map((span) => getComputedStyle(span, '::after').content)
          .filter((text) => text !== 'none')
          .sort(),
      );
    await workbench.runCommand('Toggle Collapse');
    await until(async () => /base64,iVBORw0K";/.test(await shown()));
    assert.deepEqual(await labels(), [`"… PNG image, ${green.length} bytes"`, '"… binary data, 300 bytes"']);
    await untilThumbnails(1);
    await workbench.runCommand('Go to Next Payload');
    await until(async () => (await shown()).includes(base64(green)) && (await labels()).length === 1);
    await workbench.runCommand('Toggle Collapse');
    await until(async () => (await labels()).length === 0);
  });

  describe('the context menu', () => {
    const secret = `kind: Secret\ndata:\n  user: ${base64('admin')}\n  password: ${base64('correct horse')}\n`;
    const forValue = ['Edit Decoded', 'Decode Selection', 'Copy Decoded', 'Open Preview', 'Save Decoded As...'];
    const forDocument = ['Open Decoded View', 'Compare Decoded'];
    const word = (text) => page.locator('.view-line span span', { hasText: text }).last();

    /** The pointer does not rest before it clicks. */
    async function itemsAt(text) {
      // Highlighting replaces the element, and a locator refuses to click where the cursor stands.
      const { x, y, width } = await until(() => word(text).boundingBox());
      await page.mouse.click(x + width - 4, y + 8, { button: 'right' });
      await page
        .locator('.monaco-menu')
        .getByRole('menuitem', { name: /^Base64/ })
        .hover();
      const items = page.locator('.monaco-submenu .action-label:not(.separator)');
      await items.first().waitFor();
      const labels = await items.allInnerTexts();
      await page.keyboard.press('Escape');
      await page.keyboard.press('Escape');
      await page.locator('.monaco-menu').first().waitFor({ state: 'hidden' });
      return labels;
    }

    /** The menu learns of a file's text a moment after it opens or changes. */
    const untilOffered = (label) => until(async () => (await itemsAt('Secret')).includes(label), label);

    it('edits the value under a quick click, wherever the cursor was', async () => {
      await open('quick.yaml', secret);
      await workbench.chooseInContextMenu(word(base64('correct horse')), 'Base64', 'Edit Decoded');
      await page.locator('.view-line', { hasText: 'correct horse' }).waitFor();
    });

    it('follows the file, and not the cursor', async () => {
      await open('menu.txt', 'plain words');
      assert.deepEqual(await itemsAt('plain'), [...forValue, ...forDocument, 'Encode Whole Document']);
      await open('menu.yaml', secret);
      await untilOffered('Move Secret Values to stringData');
      const expected = [...forValue, ...forDocument, 'Move Secret Values to stringData'];
      for (const text of [base64('admin'), base64('correct horse'), 'Secret'])
        assert.deepEqual(await itemsAt(text), expected, text);
      await workbench.chooseInContextMenu(word(base64('admin')), 'Base64', 'Move Secret Values to stringData');
      await word('correct horse').waitFor();
      await untilOffered('Move Secret Values to data');
    });
  });

  it('context keys tell a keybinding what is at the cursor', async () => {
    await workbench.evaluate(({ commands }) => {
      globalThis.held = [];
      commands.registerCommand('driver.keyHolds', (key) => void globalThis.held.push(key));
    });
    await open('keys.yaml', `kind: Secret\ndata:\n  logo: ${base64(green)}\n---\nkind: Secret\nstringData:\n  a: b\n`);
    for (const [line, column, keys] of [
      [2, 12, 'atPayload,atBinary,atSecretData'],
      [6, 0, 'atSecretStringData'],
    ]) {
      await moveCursor(line, column);
      await until(async () => {
        // The driver binds one to each context key.
        for (const digit of '1234') await page.keyboard.press(`Control+Shift+Alt+Digit${digit}`);
        return (await workbench.evaluate(() => globalThis.held.splice(0).join())) === keys;
      }, keys);
    }
  });
});
