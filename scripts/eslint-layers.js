// An ESLint rule that keeps the imports under src/ pointing one way.
const { isBuiltin } = require('node:module');
const path = require('node:path');

const src = path.join(__dirname, '..', 'src');

// From the bottom up. Any other name under src/ is a feature.
const layers = [
  ...[
    ['codec', 'platform'],
    ['text'],
    ['content'],
    ['grammars'],
    ['syntax'],
    ['layers'],
    ['formats'],
    ['locate'],
    ['library'],
  ],
  ...[['pipeline'], ['documents'], ['io'], ['index', 'cli'], ['editor'], ['feature'], ['extension']],
];

const partOf = (file) => path.relative(src, file).split(/[\\/.]/)[0];

function rankOf(part) {
  const rank = layers.findIndex((names) => names.includes(part));
  return rank === -1 ? rankOf('feature') : rank;
}

function objection(file, specifier) {
  const part = partOf(file);
  if (specifier.startsWith('.')) {
    const target = partOf(path.resolve(path.dirname(file), specifier)) || 'index';
    if (rankOf(target) > rankOf(part)) return `${part} must not import ${target}, which is a layer above it.`;
  } else if (part === 'webview' && (specifier === 'vscode' || isBuiltin(specifier))) {
    return `The webview runs in a browser, which has no ${specifier}.`;
  } else if (specifier === 'vscode' && rankOf(part) < rankOf('editor')) {
    return `${part} also runs outside VS Code, so it must not import vscode.`;
  } else if (isBuiltin(specifier) && part !== 'platform' && part !== 'cli') {
    return "Node's modules belong in platform.";
  }
}

module.exports = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check({ source }) {
      const message = typeof source?.value === 'string' && objection(context.filename, source.value);
      if (message) context.report({ node: source, message });
    }
    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check };
  },
};
