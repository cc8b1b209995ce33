const { execFileSync, spawnSync } = require('node:child_process');
const { cached } = require('./cache');

const hasMicromamba = () => spawnSync('micromamba', ['--version']).status === 0;

/** The folder of conda-forge's build of Node. `platform` is conda's name for one, and by default this machine's. */
function nodeFromCondaForge(version, platform) {
  return cached(`nodejs-${version}-${platform ?? process.arch}`, (folder) => {
    const choice = platform ? ['--platform', platform, '--no-deps'] : [];
    const command = ['create', '--yes', '--prefix', folder, '--override-channels', '--channel', 'conda-forge'];
    execFileSync('micromamba', [...command, ...choice, `nodejs=${version}`], { stdio: 'pipe' });
  });
}

module.exports = { hasMicromamba, nodeFromCondaForge };
