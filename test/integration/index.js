// Runs inside VS Code's extension host, started by test/run.js or by @vscode/test-electron.
const { Mocha } = require('mocha');
const vscode = require('vscode');
const { testFiles } = require('../host/files');
const reporter = require('../host/reporter');
const { LONGEST_TEST_MS, until } = require('../until');

exports.run = async () => {
  const { TEST_FILE, TEST_GREP, CI } = process.env;
  // Another host's extension is out of reach, but its commands are not.
  await until(async () => (await vscode.commands.getCommands()).includes('base64Lens.editDecoded'), 'activation');
  await vscode.commands.executeCommand('workbench.action.closeSidebar');
  const mocha = new Mocha({
    reporter,
    timeout: LONGEST_TEST_MS,
    grep: TEST_GREP,
    forbidOnly: Boolean(CI),
    failZero: !TEST_GREP,
  });
  for (const file of testFiles('integration', TEST_FILE)) mocha.addFile(file);
  const failures = await new Promise((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error('The integration suite failed.');
};
