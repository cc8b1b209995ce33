const assert = require('node:assert/strict');
const { isNoise } = require('../host/noise');

const notFound = (url) => `Failed to load resource: the server responded with a status of 404 (Not Found) (${url})`;

describe('a failed request in a browser test', () => {
  it('is passed over where it is for the server’s own icon', () => {
    for (const name of ['favicon.ico', 'favicon-dark-support.svg'])
      assert.ok(isNoise(notFound(`http://localhost:39717/_static/src/browser/media/${name}`)), name);
  });

  it('counts where the extension could have made it', () => {
    for (const url of [
      'http://localhost:39717/vscode-remote-resource?path=/media/favicon.ico',
      'https://vscode-remote.vscode-resource.vscode-cdn.net/dist/webview/main.js',
      'https://example.com/favicon.ico',
    ])
      assert.ok(!isNoise(notFound(url)), url);
  });
});
