// Runs the suite in a window of its own. Nobody looks at it, so it is small and draws little.
const { runInVSCode } = require('../host');

const settings = { 'breadcrumbs.enabled': false, 'workbench.editor.editorActionsLocation': 'hidden' };

runInVSCode(require.resolve('.'), { settings, bare: true, viewport: { width: 900, height: 500 } }).then(
  () => process.exit(0),
  (error) => {
    console.error(error.message);
    process.exit(1);
  },
);
