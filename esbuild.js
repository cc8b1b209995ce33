// Builds dist/. With --quick, for tests and debugging, it adds source maps and skips the types and the notices.
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');
const { contributes, version } = require('./package.json');
const { writeCmaps } = require('./scripts/build/cmaps');
const { writeDeclarations } = require('./scripts/build/declarations');
const { writeExtensionPage } = require('./scripts/build/extension-page');
const { writeNotices } = require('./scripts/build/notices');

const dist = path.join(__dirname, 'dist');
const quick = process.argv.includes('--quick');

// Each gets a file of its own, so that start-up does not even parse it.
const lazyLibraries = {
  'file-type': 'file-type',
  'image-size': 'image-size',
  'iconv-lite': 'iconv-lite',
  chardet: 'chardet',
  'mime-type': 'whatwg-mimetype/lib/mime-type.js',
  asn1js: 'asn1js',
  bases: '@scure/base',
  cbor: './cbor-library',
  'zstd-decoder': '../../scripts/build/zstd-decoder',
  'zstd-encoder': '@hpcc-js/wasm-zstd',
  ignore: 'ignore',
  yaml: 'yaml',
};

const common = { absWorkingDir: __dirname, bundle: true, logLevel: 'warning', metafile: true };
const forNode = { ...common, platform: 'node', target: 'node20' };
const forWebview = { ...common, target: 'chrome132', minify: true, outdir: path.join(dist, 'webview') };
const pdfjs = 'node_modules/pdfjs-dist';

const loadFromVendor = {
  name: 'load-from-vendor',
  setup(build) {
    for (const [name, specifier] of Object.entries(lazyLibraries)) {
      build.onResolve({ filter: new RegExp(`^${specifier}$`) }, () => ({
        path: `./vendor/${name}.js`,
        external: true,
      }));
    }
  },
};

// Left to itself, esbuild copies the API's hundreds of names once for each file that imports it, at every start-up.
const importVSCodeOnce = {
  name: 'import-vscode-once',
  setup(build) {
    build.onResolve({ filter: /^vscode$/ }, ({ path, namespace }) =>
      namespace === 'api' ? { path, external: true } : { path, namespace: 'api' },
    );
    build.onLoad({ filter: /./, namespace: 'api' }, () => ({ contents: "export * from 'vscode';" }));
  },
};

// The file reads a package's code, which is not there when the bundle runs.
const holdZstdDecoder = {
  name: 'hold-zstd-decoder',
  setup(build) {
    build.onLoad({ filter: /zstd-decoder\.js$/ }, ({ path }) => ({
      contents: `module.exports = ${JSON.stringify(require(path))};`,
    }));
  },
};

const ownCode = {
  ...forNode,
  outdir: dist,
  define: { PRODUCT_VERSION: JSON.stringify(version) },
  plugins: [loadFromVendor, importVSCodeOnce],
  // Start-up is mostly parsing.
  minifyWhitespace: true,
  minifySyntax: true,
  sourcemap: quick,
};

// A file's twin, NAME.web.ts, takes its place. The web worker host loads one file, so the libraries are inside it.
const forWeb = {
  ...ownCode,
  platform: 'browser',
  target: 'es2022',
  conditions: ['module-sync'],
  loader: { '.wasm': 'base64' },
  logOverride: { 'empty-import-meta': 'silent' },
  outdir: path.join(dist, 'web'),
  plugins: [importVSCodeOnce, holdZstdDecoder],
  resolveExtensions: ['.web.ts', '.ts', '.js', '.json'],
};

const bundles = [
  { ...forWeb, entryPoints: ['src/extension.ts'], format: 'cjs', minifyIdentifiers: true },
  { ...forWeb, entryPoints: { index: 'src/index.web.ts' }, format: 'esm', outExtension: { '.js': '.mjs' } },
  // The library's names stay, for its callers' stack traces.
  { ...ownCode, entryPoints: ['src/index.ts'] },
  // The extension stays one file: split up, with the commands loaded on demand, it takes just as long to load.
  { ...ownCode, entryPoints: ['src/extension.ts', 'src/cli.ts'], minifyIdentifiers: true },
  { ...ownCode, entryPoints: ['src/platform/threads/thread.ts'] },
  {
    ...forNode,
    entryPoints: {
      ...lazyLibraries,
      cbor: 'src/platform/cbor-library.ts',
      'zstd-decoder': 'scripts/build/zstd-decoder.js',
    },
    plugins: [holdZstdDecoder],
    outdir: path.join(dist, 'vendor'),
    minify: true,
  },
  {
    ...forWebview,
    entryPoints: { main: 'src/webview/main.ts', style: 'src/webview/styles/style.css' },
    // PDF.js gets a chunk of its own, which the page loads on first use.
    format: 'esm',
    splitting: true,
    chunkNames: '[name]',
    assetNames: '[name]',
    loader: { '.ttf': 'file' },
  },
  {
    ...forWebview,
    entryPoints: { 'pdf/worker': `${pdfjs}/legacy/build/pdf.worker.mjs` },
    logOverride: { 'empty-import-meta': 'silent' },
  },
];

/** Files and folders that ship as they are: each key is a path in the project, its value a path in dist/. */
const assets = Object.fromEntries(
  [
    'cmaps/LICENSE',
    // The system's fonts stand in for the other standard ones.
    ...['FoxitSymbol.pfb', 'FoxitDingbats.pfb', 'LICENSE_FOXIT'].map((name) => `standard_fonts/${name}`),
    ...['jbig2.wasm', 'LICENSE_JBIG2', 'openjpeg.wasm', 'LICENSE_OPENJPEG'].map((name) => `wasm/${name}`),
    ...['LICENSE_PDFJS_JBIG2', 'LICENSE_PDFJS_OPENJPEG'].map((name) => `wasm/${name}`),
  ].map((name) => [`${pdfjs}/${name}`, `webview/pdf/${name}`]),
);

/** The languages of decoded values borrow VS Code's own grammars. */
function writeGrammars() {
  fs.mkdirSync(path.join(dist, 'grammars'), { recursive: true });
  for (const { scopeName, path: file } of contributes.grammars) {
    const grammar = { scopeName, patterns: [{ include: scopeName.replace(/\.decoded$/, '') }] };
    fs.writeFileSync(path.join(__dirname, file), JSON.stringify(grammar));
  }
}

async function build() {
  const results = await Promise.all(bundles.map((bundle) => esbuild.build(bundle)));
  for (const [from, to] of Object.entries(assets)) {
    fs.cpSync(path.join(__dirname, from), path.join(dist, to), { recursive: true });
  }
  writeCmaps(path.join(__dirname, pdfjs, 'cmaps'), path.join(dist, 'webview', 'pdf', 'cmaps.br'), { quick });
  writeGrammars();
  fs.chmodSync(path.join(dist, 'cli.js'), 0o755);
  if (quick) return;

  writeDeclarations(__dirname, 'src/index.ts', dist);
  writeExtensionPage(path.join(__dirname, 'README.md'), path.join(dist, 'extension-page.md'));
  // A stylesheet may name a font with a query.
  const bundled = results.flatMap(({ metafile }) => Object.keys(metafile.inputs).map((input) => input.split('?')[0]));
  const shipped = [...bundled, ...Object.keys(assets), 'node_modules/zstddec/LICENSE'];
  writeNotices(__dirname, shipped, path.join(dist, 'THIRD-PARTY-NOTICES.txt'));
}

build().catch((error) => {
  // esbuild has already printed its own errors.
  if (!error.errors) console.error(error.message);
  process.exit(1);
});
