// Where the extension runs in this test: `node`, `web`, or `windows`, which is Node under Wine.
const host = process.env.TEST_HOST ?? 'node';
const inBrowser = host === 'web';

/** For a test of what only a disk, or only a call within one process, can do. */
const unlessInBrowser = (define) => (inBrowser ? () => {} : define);

module.exports = { host, inBrowser, unlessInBrowser };
