const assert = require('node:assert/strict');
const fs = require('node:fs');
const { X509Certificate } = require('node:crypto');
const { rootCertificates } = require('node:tls');
const { gzipSync } = require('node:zlib');
const { base64, dataUri, png, svg } = require('../../samples');
const { until } = require('../../until');

const rule = (name, uri) => `.${name} { background: url(${uri}); }\n`;

module.exports = (preview) => {
  it('has a tile for each payload, to open, save and reveal', async () => {
    const { view, page } = preview;
    const rules = [rule('home', dataUri(png(20))), rule('star', dataUri(svg(30), 'image/svg+xml'))];
    fs.mkdirSync(preview.path('styles'));
    await preview.open('styles/icons.css', `${rules.join('\n')}${rule('last', dataUri(png(40)))}`);
    await preview.shows('header', '3 payloads');
    const star = view.getByRole('option', { name: `star, SVG image, ${svg(30).length} bytes, line 3` });
    assert.equal(await star.locator('img').evaluate(({ naturalWidth }) => naturalWidth), 30);

    await star.click();
    await preview.showsImage(30);
    await preview.click('Next Payload');
    await preview.showsImage(40);
    // It stays with its payload when another is added before it.
    preview.write(
      'styles/icons.css',
      `${rule('new', dataUri(png(10)))}${rules.join('\n')}${rule('last', dataUri(png(50)))}`,
    );
    await preview.showsImage(50);
    await preview.click('Back to All Payloads');
    await preview.shows('header', '4 payloads');

    await preview.click('Save All');
    await until(async () => (await page.locator('.quick-input-box input').inputValue()).endsWith('/styles/'));
    await page.locator('.quick-input-action .monaco-button:visible').first().click();
    const saved = () => fs.readdirSync(preview.path('styles')).sort().join();
    await until(() => saved() === 'home.png,icons.css,last.png,new.png,star.svg');
    fs.rmSync(preview.path('styles/home.png'));

    for (const key of ['Home', 'ArrowRight', 's']) await view.getByRole('listbox').press(key);
    assert.deepEqual(await preview.acceptSave('styles/home.png'), png(20));
    await view.getByRole('listbox').press('r');
    await preview.editor(({ place }) => place === '2:25');
  });

  it('names the certificates of a bundle', async () => {
    const bundle = rootCertificates.filter((pem) => /^CN=[\w ]+$/m.test(new X509Certificate(pem).subject)).slice(0, 3);
    await preview.open('bundle.pem', bundle.join('\n'));
    const [, name] = /^CN=(.*)/m.exec(new X509Certificate(bundle[2]).subject);
    await preview.view.getByRole('option', { name: `${name}, X.509 certificate` }).waitFor();
  });

  it('has rows for text, and a filter that searches through layers', async () => {
    const { view } = preview;
    const bodies = ['ann', 'bob', 'eve'].map((user) => `{"user":"${user}","action":"<b>login</b>"}`);
    const lines = [...bodies, gzipSync(`${'filler '.repeat(99)}Eve again`)].map(
      (body) => `INFO body=${base64(body)}\n`,
    );
    fs.mkdirSync(preview.path('logs'), { recursive: true });
    await preview.open('logs/app.log', lines.join(''));
    await preview.shows('.as-rows .tile', /^2\s*body\s*\{"user":"bob","action":"<b>login<\/b>"\}/);
    await view.getByLabel('Filter').fill('eve');
    await preview.shows('header h2', /^2 of 4 payloads$/);
    await preview.shows('.tile', /^4.*filler Eve again/);
    await view.getByRole('option').first().click();
    await preview.shows('.text', '"eve"');
    await preview.click('Next Payload');
    await preview.shows('.text', 'Eve again');
    await preview.click('Previous Payload');
    await preview.shows('.text', '"eve"');
    fs.appendFileSync(preview.path('logs/app.log'), `INFO body=${base64('{"user":"steve","action":"logout"}')}\n`);
    await preview.shows('.place', '1 of 3 matches');
    await preview.shows('.text', '"eve"');
    await preview.click('Back to All Payloads');
    await preview.shows('header h2', /^3 of 5 payloads$/);

    // The box keeps the keyboard while the log grows.
    await view.getByLabel('Filter').click();
    fs.appendFileSync(preview.path('logs/app.log'), `INFO body=${base64('{"user":"evelyn","action":"logout"}')}\n`);
    await preview.shows('header h2', /^4 of 6 payloads$/);
    await preview.page.keyboard.type('l');
    await preview.shows('header h2', /^1 of 6 payloads$/);

    await view.getByLabel('Filter').fill('logout');
    await preview.click('Save 2 Matches…');
    await until(async () => (await preview.page.locator('.quick-input-box input').inputValue()).endsWith('/logs/'));
    await preview.page.locator('.quick-input-action .monaco-button:visible').first().click();
    const saved = () => fs.readdirSync(preview.path('logs')).sort().join();
    await until(() => saved() === 'app.log,body-2.json,body.json');
    assert.match(fs.readFileSync(preview.path('logs/body.json'), 'utf8'), /steve/);
    await view.getByLabel('Filter').fill('');
    await preview.shows('.tile', /^1.*ann/);
  });

  it('draws only the tiles in sight of very many', async () => {
    const { view } = preview;
    const rules = Array.from({ length: 10_000 }, (_, at) => rule(`n${at + 1}`, `data:text/plain;base64,aGk=`));
    await preview.open('many.css', rules.join(''));
    await preview.shows('header h2', /^10,000 payloads$/);
    await view.getByRole('listbox').press('End');
    await view.getByRole('option', { name: /^n10000, .*line 10000$/, selected: true }).waitFor();
    assert.ok((await view.getByRole('option').count()) < 100);
    await view.getByRole('listbox').press('Enter');
    await preview.shows('.text', 'hi');
    await view.locator('.text').press('Escape');
    await view.getByRole('option', { name: /^n10000,/, selected: true }).waitFor();
  });
};
