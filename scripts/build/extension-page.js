// VS Code's page for an extension loads only https images and links, and the project has no public address.
const fs = require('node:fs');

/** The README's parts for users of the extension, with no picture and no link into the project. */
function writeExtensionPage(readme, target) {
  const [top, ...sections] = fs.readFileSync(readme, 'utf8').split(/^(?=## )/m);
  const tour =
    'For a tour with pictures, run **Welcome: Open Walkthrough** and choose **Get Started with Base64 Lens**.';
  const wanted = sections.filter((section) => /^## (?:What it does|Limits)\n/.test(section));
  const page = [...top.split('\n\n', 2), tour, wanted.join('')]
    .join('\n\n')
    .replace(/^\*\*Script it\*\*[^]*?(?=^## )/m, '')
    .replace(/^!\[.*\n+/gm, '')
    .replace(/\[([^\]]+)\]\([^)]+\)/g, '$1');
  fs.writeFileSync(target, page);
}

module.exports = { writeExtensionPage };
