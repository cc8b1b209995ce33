// The tests that can end otherwise on the oldest VS Code: those of its API, its save actions, its menus and its webviews.
// The others check our own logic, which is the same there.
const anyOf = (...titles) => titles.join('|');

module.exports = {
  integration: anyOf(
    'the extension ',
    'Edit Decoded (?:edits a Secret|opens an image|reads and writes|with save actions on|in a conflict)',
    'that is restored',
    'the decoded view',
    'moves a data URI',
    'unsaved text',
    'too large for extensions',
    'cannot stream',
    'diagnostics follow',
    'settings switch',
  ),
  ui: anyOf(
    'context menu',
    'saves by keyboard',
    'after a reload',
    'an image (?:is pasted|is dropped|shows)',
    'every format gets a thumbnail',
    'multi-megabyte',
    'hovers explain',
    'Toggle Collapse',
    'fits, zooms',
    'draws a PDF',
    'across a reload',
    'has left no error',
  ),
};
