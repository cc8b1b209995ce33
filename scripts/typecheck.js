// Each host is a project of its own: Node, the web worker and the webview. The last two lack Node's types.
const { spawn } = require('node:child_process');

for (const project of ['tsconfig.json', 'tsconfig.web.json', 'src/webview/tsconfig.json']) {
  const tsc = [require.resolve('typescript/bin/tsc'), '--project', project, '--strict', '--noEmit'];
  spawn(process.execPath, tsc, { stdio: 'inherit' }).on(
    'exit',
    (status) => (process.exitCode ||= Number(status !== 0)),
  );
}
