// The parts share one workbench, as starting one takes longer than their tests do.
const assert = require('node:assert/strict');
const { openWorkbench } = require('../host');
const { PreviewDriver } = require('./preview/driver');

describe('the preview, in an untrusted workspace', () => {
  const preview = new PreviewDriver();

  before(async () => preview.attach(await openWorkbench({ bare: true, trusted: false })));
  afterEach(() => preview.closeAll());
  after(() => preview.workbench?.close());

  for (const part of ['views', 'details', 'facts', 'gallery', 'hostile', 'sources']) {
    describe(part, () => require(`./preview/${part}`)(preview));
  }

  describe('after all that', () => {
    it('has left no error or policy violation in the console', () => {
      assert.deepEqual(preview.workbench.consoleErrors, []);
    });
  });
});
