// Runs the suite in a window of its own. Nobody looks at it, so it is small and draws little.
const { runInVSCode } = require('../host');

const settings = {
  'breadcrumbs.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'explorer.autoReveal': false,
  'files.exclude': { 'case-*': true },
  'workbench.localHistory.enabled': false,
  'workbench.reduceMotion': 'on',
};

runInVSCode(require.resolve('.'), { settings, viewport: { width: 900, height: 500 } }).then(
  () => process.exit(0),
  (error) => {
    console.error(error.message);
    process.exit(1);
  },
);
