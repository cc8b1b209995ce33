const assert = require('node:assert/strict');
const iconv = require('iconv-lite');
const zlib = require('node:zlib');
const { base64, dataUri, pdf, png, seededBytes, svg, wav, wrapped } = require('../../samples');
const { until } = require('../../until');

/** Runs in the browser. */
async function recordVideo() {
  const canvas = Object.assign(document.createElement('canvas'), { width: 64, height: 48 });
  const painting = setInterval(() => canvas.getContext('2d').fillRect(0, 0, 64, 48), 20);
  const audio = new AudioContext({ sinkId: { type: 'none' } });
  const [tone, sound] = [audio.createOscillator(), audio.createMediaStreamDestination()];
  tone.connect(sound);
  tone.start();
  const stream = new MediaStream([...canvas.captureStream().getTracks(), ...sound.stream.getTracks()]);
  const recorder = new MediaRecorder(stream, { mimeType: 'video/webm;codecs=vp8,opus' });
  const parts = [];
  await new Promise((resolve) => {
    recorder.onstop = resolve;
    recorder.ondataavailable = ({ data }) => parts.push(data) && parts.length > 4 && recorder.stop();
    recorder.start(50);
  });
  clearInterval(painting);
  await audio.close();
  return [...new Uint8Array(await new Blob(parts).arrayBuffer())];
}

module.exports = (preview) => {
  it('fits, zooms, pans, copies and saves an image', async () => {
    const { view, page } = preview;
    const content = png(1600, 100);
    await preview.open('wide.png.b64', wrapped(base64(content), 76));
    await preview.showsImage(1600);
    const [image, scroller] = [view.locator('.picture img'), view.locator('.picture')];
    const width = async () => (await image.boundingBox()).width;
    const scrolled = () => scroller.evaluate(({ scrollLeft }) => scrollLeft);
    assert.equal(await image.evaluate(({ naturalWidth }) => naturalWidth), 1600);
    assert.ok((await width()) < (await scroller.boundingBox()).width);

    await preview.click('Actual Size');
    assert.equal(await width(), 1600);
    for (const key of '+++') await scroller.press(key);
    assert.equal(await width(), 3200);
    assert.equal(await image.evaluate((element) => getComputedStyle(element).imageRendering), 'pixelated');

    const before = await scrolled();
    const box = await scroller.boundingBox();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x - 100, y);
    await page.mouse.up();
    await until(async () => Math.abs((await scrolled()) - before - 100) < 2);

    await page.keyboard.down('Control');
    await page.mouse.wheel(0, 100);
    await page.keyboard.up('Control');
    await until(async () => (await width()) < 3000);
    const wheeled = await width();
    await scroller.evaluate((target) => {
      const touchesAt = (spread) =>
        [0, spread].map((clientX, identifier) => new Touch({ identifier, target, clientX }));
      target.dispatchEvent(new TouchEvent('touchstart', { touches: touchesAt(100) }));
      target.dispatchEvent(new TouchEvent('touchmove', { touches: touchesAt(200) }));
    });
    assert.ok(Math.abs((await width()) - 2 * wheeled) < 1);
    await preview.click('Zoom to Fit');
    assert.ok((await width()) < box.width);

    await preview.click('Copy as Data URI');
    await preview.clipboardBecomes(dataUri(content));
    await preview.click('Save…');
    assert.deepEqual(await preview.acceptSave('wide.png'), content);
  });

  it('shows an SVG as an image and as its source, and copies it as a PNG', async () => {
    await preview.open('icon.b64', dataUri(svg(24, 12), 'image/svg+xml'));
    await preview.showsImage(24);
    await preview.click('Copy Image');
    await preview.shows('.toast', 'Copied the image');
    const copied = await preview.page.evaluate(async () => {
      const [item] = await navigator.clipboard.read();
      const { width, height } = await createImageBitmap(await item.getType('image/png'));
      return [width, height];
    });
    assert.deepEqual(copied, [24, 12]);
    await preview.view.getByRole('tab', { name: 'Image' }).press('ArrowRight');
    await preview.shows('.text', '<rect width="24" height="12" fill="teal"/>');
  });

  it('draws a PDF’s pages as they come into view', async () => {
    const { view } = preview;
    await preview.open('report.b64', base64(pdf(Array.from({ length: 30 }, (_, at) => `Sheet ${at + 1}`))));
    const sheet = (number) => view.getByRole('region', { name: `Page ${number}`, exact: true });
    await sheet(1).getByText('Sheet 1').waitFor();
    const middle = (canvas) => [
      ...canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data,
    ];
    assert.deepEqual(await sheet(1).locator('canvas').evaluate(middle), [255, 0, 0, 255]);
    assert.equal(await sheet(25).locator('canvas').count(), 0);
    await preview.shows('aside', '30 pages');

    await view.getByRole('textbox', { name: 'Page' }).fill('25');
    await preview.page.keyboard.press('Enter');
    await sheet(25).getByText('Sheet 25').waitFor();
    assert.equal(await sheet(1).locator('canvas').count(), 0);
  });

  it('reads a PDF’s text through a predefined character map', async () => {
    const system = '/CIDSystemInfo << /Registry (Adobe) /Ordering (Japan1) /Supplement 2 >>';
    const descriptor = '/FontDescriptor << /Type /FontDescriptor /FontName /HeiseiMin-W3 /Flags 4 >>';
    const glyphs = `<< /Type /Font /Subtype /CIDFontType0 /BaseFont /HeiseiMin-W3 ${system} ${descriptor} >>`;
    const font = `/Subtype /Type0 /BaseFont /HeiseiMin-W3 /Encoding /90ms-RKSJ-H /DescendantFonts [${glyphs}]`;
    await preview.open('japanese.b64', base64(pdf(['\x93\xfa\x96\x7b'], { font })));
    await preview.view.getByText('日本').waitFor();
  });

  it('plays sound and video, and says where the codec is lacking', async () => {
    await preview.open('media.b64', base64(wav(2)));
    await preview.shows('audio[controls]');
    await preview.shows('dl', /Duration\s*2 s/);
    const video = Buffer.from(await preview.page.evaluate(recordVideo));
    preview.write('media.b64', base64(video));
    await preview.shows('video[controls]');
    await preview.shows('dl', '64 × 48');
    assert.equal(await preview.view.locator('.banner').count(), 0);
    video.write('A_TTA1', video.indexOf('A_OPUS'));
    preview.write('media.b64', base64(video));
    await preview.shows('.banner', 'Only the picture plays');
    preview.write('media.b64', base64(Buffer.concat([Buffer.from('FLV\x01'), Buffer.alloc(2000)])));
    await preview.shows('.placard', /VS Code lacks its codec.*Save…/);
  });

  it('formats JSON and XML without changing a value, and opens text in an editor', async () => {
    const json = '{"id":12345678901234567890,"tags":["é"]}';
    const formatted = '{\n  "id": 12345678901234567890,\n  "tags": [\n    "é"\n  ]\n}';
    const becomes = (text) => until(async () => (await preview.view.locator('.text').textContent()) === `${text}\n`);
    await preview.open('reply.b64', base64(json));
    await becomes(formatted);
    const xml = '<a><b c="1">é</b></a>';
    preview.write('reply.b64', base64(xml));
    await becomes('<a>\n  <b c="1">é</b>\n</a>');
    await preview.click('Format');
    await becomes(xml);
    await preview.click('Open in Editor');
    await preview.editor(({ text, languageId }) => text === xml && languageId === 'xml');
  });

  it('offers charsets for text that is not Unicode', async () => {
    const text = 'Съешь ещё этих мягких французских булок, да выпей же чаю. '.repeat(3);
    await preview.open('legacy.b64', base64(iconv.encode(text, 'koi8-r')));
    await preview.shows('.banner', 'is a guess');
    await preview.view.getByLabel('Charset').selectOption('windows-1252');
    await preview.shows('.text', 'óßÅÛØ');
    await preview.view.getByLabel('Charset').selectOption('koi8-r');
    await preview.shows('.text', 'Съешь ещё');
  });

  it('reaches any offset in hex, past the tallest element and through irregular lines', async () => {
    const { view, page } = preview;
    const content = seededBytes(12_000_003);
    const encoded = base64(content);
    const lines = [
      wrapped(encoded.slice(0, 5e6), 76, '\r\n'),
      encoded.slice(5e6, 9e6),
      wrapped(encoded.slice(9e6), 61),
    ];
    await preview.open('noise.b64', lines.join('\n\n'));
    const holds = (offset) =>
      preview.shows(`.bytes [data-offset="${offset}"]`, new RegExp(content.toString('hex', offset, offset + 1), 'i'));
    await holds(0);
    await preview.shows('dl', '12,000,003 bytes');

    await view.getByLabel('Go to offset').fill('0x98967F');
    await page.keyboard.press('Enter');
    await holds(9_999_999);
    for (const key of ['Shift+ArrowDown', 'Shift+ArrowRight', 'Control+c']) await page.keyboard.press(key);
    await preview.clipboardBecomes(content.toString('hex', 9_999_999, 10_000_017));
    await view.locator('.bytes [data-offset="10000001"]').click();
    await view.locator('.characters [data-offset="10000006"]').click({ modifiers: ['Shift'] });
    await preview.click('Copy as Base64');
    await preview.clipboardBecomes(base64(content.subarray(10_000_001, 10_000_007)));

    const firstOffset = async () => parseInt(await view.locator('.hex .address').first().textContent(), 16);
    const before = await firstOffset();
    await view.locator('.hex').hover();
    await page.mouse.wheel(0, 60);
    await until(async () => (await firstOffset()) === before + 3 * 16);
    await view.locator('.hex').evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
    await holds(content.length - 1);
    await view.locator('.hex').press('Control+Home');
    await holds(0);

    await view.getByLabel('Go to offset').fill('12000003');
    await page.keyboard.press('Enter');
    await preview.shows('.toast', 'from 0 to 12000002');
  });

  it('copies all the bytes under gzip, however far reading has come', async () => {
    const content = Buffer.concat([Buffer.from([0xab]), seededBytes(30_000)]);
    await preview.open('slow.b64', base64(zlib.gzipSync(Buffer.alloc(9000))));
    // Reading is too quick to be caught under way, so the page is kept from learning that it has ended.
    await preview.view.locator('.hex').evaluate(() => {
      const holdBack = ({ data }) =>
        data.scene && Object.assign(data.scene, { done: false, size: 8192, expectedSize: 8192 });
      window.addEventListener('message', holdBack, { capture: true });
    });
    preview.write('slow.b64', base64(zlib.gzipSync(content)));
    await preview.shows('.bytes [data-offset="0"]', 'AB');
    await preview.click('Copy as Base64');
    await preview.clipboardBecomes(base64(content));
    await preview.view.locator('.hex').press('Control+a');
    await preview.page.keyboard.press('Control+c');
    await preview.clipboardBecomes(content.toString('hex'));
  });

  it('refuses to copy bytes whose text is over the clipboard’s limit', async () => {
    await preview.open('zeros.b64', base64(zlib.gzipSync(Buffer.alloc(25 * 1024 * 1024))));
    for (const name of ['Copy as Hex', 'Copy as Base64', 'Copy as Data URI']) {
      await preview.click(name);
      // VS Code logs each error that it shows. Taking it out keeps the console clean for the last check.
      const { consoleErrors } = preview.workbench;
      const place = () => consoleErrors.findIndex((error) => error.includes('32 MiB for the clipboard'));
      await until(() => place() >= 0, `a refusal of ${name}`);
      consoleErrors.splice(place(), 1);
      await preview.command('notifications.clearAll');
    }
  });
};
