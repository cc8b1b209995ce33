// Each lexer against its format's real parser: the same values under the same keys, wherever a chunk ends.
const assert = require('node:assert/strict');
const acorn = require('acorn');
const { parse: parseCsv } = require('csv-parse/sync');
const { createPatch, parsePatch } = require('diff');
const dotenv = require('dotenv');
const fc = require('fast-check');
const ini = require('ini');
const jsonc = require('jsonc-parser');
const markdownIt = require('markdown-it');
const valueParser = require('postcss-value-parser');
const { SaxesParser } = require('saxes');
const toml = require('smol-toml');
const YAML = require('yaml');
const { grammarOf } = require('../../../src/grammars');
const { Lexer } = require('../../../src/grammars/lexer');
const { unescapedText } = require('../../../src/grammars/records');
const { LOOK_AHEAD } = require('../../../src/text/window');

function lex(type, chunks, options = {}) {
  const lexer = new Lexer({ origin: 0, start: (head) => grammarOf({ type }, head), ...options });
  for (const chunk of [...chunks, undefined]) lexer.write(chunk);
  return lexer.given;
}

const spansOf = (given) =>
  given.filter((each) => 'to' in each).map(({ from, start, end, to, key }) => [from, start, end, to, key]);
const from = (scraps, most = 5) =>
  fc.array(fc.constantFrom(...scraps), { minLength: 1, maxLength: most }).map((parts) => parts.join(''));
const few = (item) => fc.array(item, { minLength: 1, maxLength: 5 });

const SCRAPS = ['word', 'QUI=', 'KEY', ' ', ...'"\'`\\#:,;=-/*<>&{}[]()$é\n', ': ', ' #', '//', '/*', '${'];
const text = from(SCRAPS);
const oneLine = from(SCRAPS.filter((scrap) => scrap !== '\n'));
const key = fc.constantFrom('a', 'data', 'API_KEY', 'tls.crt', 'b2', 'name');
const { tree } = fc.letrec((tie) => ({
  node: fc.oneof({ maxDepth: 2 }, text, tie('tree')),
  tree: fc.oneof(few(tie('node')), fc.dictionary(key, tie('node'), { minKeys: 1, maxKeys: 4, noNullPrototype: true })),
}));
const entries = (value) =>
  fc.uniqueArray(fc.tuple(key, value), { minLength: 1, maxLength: 5, selector: ([name]) => name });
const lineEnds = (documents) =>
  fc.tuple(documents, fc.constantFrom('\n', '\r\n')).map(([own, end]) => own.replaceAll('\n', end));

const raw = ({ start, end }, source) => source.slice(start, end);
const unescaped = (value, source) => unescapedText(raw(value, source), value.quoting);
const xmlText = (own) => own.replace(/[&<>"'\n]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** `parse` gives what the real parser sees, and `see` the same of each of the lexer's values. */
const GRAMMARS = {
  json: {
    documents: fc
      .tuple(tree, fc.constantFrom(0, 2), fc.constantFrom('', '// "no" {\n', '/* "no" [ */'))
      .map(([data, indent, comment]) => comment + JSON.stringify(data, null, indent)),
    parse(source) {
      const values = [];
      const onLiteralValue = (_, offset, length, line, column, path) =>
        values.push([offset, offset + length, path().findLast((part) => typeof part === 'string')]);
      jsonc.visit(source, { onLiteralValue, onError: assert.fail });
      return values;
    },
    see: ({ from, to, key }) => [from, to, key],
  },
  yaml: {
    documents: fc
      .tuple(
        tree,
        fc.record({
          collectionStyle: fc.constantFrom('block', 'flow'),
          defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_DOUBLE', 'QUOTE_SINGLE', 'BLOCK_LITERAL', 'BLOCK_FOLDED'),
          indentSeq: fc.boolean(),
          lineWidth: fc.constantFrom(20, 80),
        }),
      )
      .map(
        ([data, options]) =>
          `# "a comment\n---\n${YAML.stringify(data, { ...options, defaultKeyType: 'PLAIN', minContentWidth: 0 })}`,
      ),
    parse(source) {
      const values = [];
      const document = YAML.parseDocument(source);
      fc.pre(document.errors.length === 0);
      YAML.visit(document, {
        Scalar(place, { range, type }, path) {
          const own = source.slice(range[0], range[1]);
          const inner = type.startsWith('BLOCK') ? own.replace(/.*/, '') : type === 'PLAIN' ? own : own.slice(1, -1);
          if (place !== 'key' && inner.trim()) values.push([inner.trim(), path.findLast(YAML.isPair)?.key.value]);
        },
      });
      return values;
    },
    see: (value, source) => (raw(value, source).trim() ? [raw(value, source).trim(), value.key] : undefined),
  },
  xml: {
    documents: few(fc.tuple(fc.constantFrom('a', 'ns:b'), text, text, fc.constantFrom('"', "'"), fc.nat(3))).map(
      (items) => {
        const element = ([name, one, other, quote, form]) =>
          `<${name}\n k = ${quote}${xmlText(one).replaceAll('&#62;', '>')}${quote}` +
          [
            ' />',
            `>${xmlText(other)}</${name}>`,
            `><![CDATA[${other}.]]></${name} >`,
            `><!-- <x y="${form} --><?pi <z> ?></${name}>`,
          ][form];
        return `<root>${items.map(element).join('\n')}</root>`;
      },
    ),
    parse(source) {
      const [values, parser] = [[], new SaxesParser()];
      let element;
      const add = (own, name = element) => own.trim() && values.push([own.replaceAll('\r', '').trim(), name]);
      parser.on('opentagstart', ({ name }) => (element = name.replace(/.*:/, '')));
      parser.on('attribute', ({ name, value }) => add(value, name));
      parser.on('text', add);
      parser.on('cdata', add);
      parser.write(source).close();
      return values;
    },
    see: (value, source) =>
      unescaped(value, source) ? [unescaped(value, source).replaceAll('\r', ''), value.key] : undefined,
  },
  ...Object.fromEntries(
    Object.entries({ csv: ',', tsv: '\t' }).map(([type, delimiter]) => [
      type,
      {
        documents: few(fc.tuple(text, text, fc.boolean())).map((rows) => {
          const field = (own, always) => (always || /[",\n]/.test(own) ? `"${own.replaceAll('"', '""')}"` : own);
          return [['id', 'body'], ...rows]
            .map(([one, other, always]) => `${field(one, always)}${delimiter}${field(other, always)}\n`)
            .join('');
        }),
        parse: (source) =>
          parseCsv(source, { delimiter, columns: true }).flatMap((row) =>
            Object.entries(row).map(([name, own]) => [own.trim(), name]),
          ),
        see: (value, source) => value.key && [unescaped(value, source), value.key],
      },
    ]),
  ),
  env: {
    documents: entries(
      fc.tuple(
        from(['word', 'QUI=', ' ', ':', '/', '$', '\n', '#']),
        fc.constantFrom('', '"', "'", '`'),
        fc.constantFrom('', 'export '),
        fc.constantFrom('', ' # "why'),
      ),
    ).map((all) =>
      all
        .map(
          ([name, [own, quote, lead, comment]]) =>
            `${lead}${name}=${quote}${quote ? own : own.replace(/[\n#]/g, '')}${quote}${comment}\n`,
        )
        .join(''),
    ),
    parse: (source) => Object.entries(dotenv.parse(source)).map(([name, own]) => [own.trim(), name]),
    see: (value, source) => [raw(value, source).replaceAll('\r', '').trim(), value.key],
  },
  ini: {
    documents: fc
      .tuple(entries(oneLine), fc.boolean())
      .map(
        ([all, whitespace]) =>
          `; a = "b\n${ini.stringify({ app: Object.fromEntries(all.map(([name, own]) => [name, own.replace(/[;#\\'`]/g, '')])) }, { whitespace })}`,
      ),
    parse: (source) => Object.entries(ini.parse(source).app).map(([name, own]) => [own.trim(), name]),
    see: (value, source) => [unescaped(value, source), value.key],
  },
  toml: {
    documents: entries(few(text)).map(
      (all) => `# it's "open\n${toml.stringify(Object.fromEntries(all.filter(([name]) => !name.includes('.'))))}`,
    ),
    parse: (source) =>
      Object.values(toml.parse(source))
        .flat()
        .map((own) => own.trim()),
    see: unescaped,
  },
  javascript: {
    documents: few(fc.tuple(text, fc.nat(6))).map((items) =>
      items
        .map(([own, form]) => {
          const [double, template] = [JSON.stringify(own), own.replace(/[\\`$]/g, '\\$&')];
          const single = `'${double.slice(1, -1).replaceAll("'", "\\'")}'`;
          return [
            `f(${double}, 1);`,
            `x = ${single} / 2;`,
            `g(\`${template}\`);`,
            `h(\`a\${{ k: ${single} }.k}${template}\`);`,
            `// ${double}'`,
            `/* '${own.replaceAll('*', '')} */`,
            `s.split(/["'/\`]/g, ${double});`,
          ][form];
        })
        .join('\n'),
    ),
    parse: (source) =>
      [...acorn.tokenizer(source, { ecmaVersion: 'latest' })].flatMap(({ type: { label }, start, end }) =>
        label === 'string' ? [[start + 1, end - 1]] : label === 'template' ? [[start, end]] : [],
      ),
    see: ({ start, end }) => [start, end],
  },
  css: {
    documents: few(fc.tuple(oneLine, fc.nat(2))).map((items) =>
      items
        .map(
          ([own, form]) =>
            [
              `a { b: url(x${encodeURIComponent(own).replace(/['()]/g, '')}) }`,
              `a { b: url( ${JSON.stringify(own)} ) }`,
              `/* "${own.replaceAll('*', '')} */`,
            ][form],
        )
        .join('\n'),
    ),
    parse(source) {
      const values = [];
      valueParser(source).walk(
        ({ type, value, nodes }) => void (type === 'function' && value === 'url' && values.push(nodes[0].value)),
      );
      return values;
    },
    see: raw,
  },
  markdown: {
    documents: few(fc.tuple(text, fc.constantFrom('```', '````', '~~~'), fc.constantFrom('', 'yaml'))).map((items) =>
      items.map(([own, fence, label]) => `Some \`code\`:\n\n${fence}${label}\n${own}\n${fence}\n`).join('\n'),
    ),
    parse: (source) =>
      markdownIt()
        .parse(source, {})
        .flatMap(({ type, content, info }) => (type === 'fence' ? [[content.trim(), info]] : [])),
    see: (value, source) => [raw(value, source).replaceAll('\r', '').trim(), value.holds],
  },
  diff: {
    documents: fc
      .tuple(few(from([...SCRAPS, '@@ -1 +1 @@', '++ b', '-- a'])), few(text))
      .map((sides) => createPatch('b/a.env', ...sides.map((lines) => `${lines.join('\n')}\n`), '', '', { context: 1 })),
    parse: (source) =>
      parsePatch(source)[0].hunks.map(({ lines }) => [lines.join('\n').replaceAll('\r', '').trim(), 'a.env']),
    see: (value, source) => [raw(value, source).replaceAll('\r', '').trim(), value.key],
  },
};

/** A lexer waits for twice its look-ahead, and stops one look-ahead short of what it has. */
const BLANK = '\n'.repeat(2 * LOOK_AHEAD + 100);
const seeded = (numRuns) => ({
  seed: Number(process.env.TEST_SEED ?? 18),
  numRuns: Number(process.env.TEST_RUNS ?? numRuns),
});

for (const [type, { documents, parse, see }] of Object.entries(GRAMMARS)) {
  describe(`the ${type} lexer`, () => {
    it('gives the values and keys that a real parser gives', () =>
      fc.assert(
        fc.property(lineEnds(documents), (source) => {
          const seen = lex(type, [source]).map((value) => see(value, source));
          assert.deepEqual(
            seen.filter((each) => each !== undefined),
            parse(source),
          );
        }),
        seeded(200),
      ));

    it('gives the same wherever a chunk ends', () =>
      fc.assert(
        fc.property(lineEnds(documents), (source) => {
          const whole = BLANK + source + BLANK;
          const expected = spansOf(lex(type, [whole]));
          for (let cut = BLANK.length; cut <= BLANK.length + source.length; cut++) {
            for (const end of [cut, cut + LOOK_AHEAD])
              assert.deepEqual(spansOf(lex(type, [whole.slice(0, end), whole.slice(end)])), expected);
          }
        }),
        seeded(4),
      ));

    it('gives the same when it starts again from a mark, even in a mangled document', () =>
      fc.assert(
        fc.property(fc.array(documents, { minLength: 8, maxLength: 8 }), fc.nat(), text, (parts, place, scrap) => {
          const joined = parts.join('\n');
          const source = joined.slice(0, place % joined.length) + scrap + joined.slice(place % joined.length);
          const given = lex(type, [source], { marksUntil: Infinity });
          assert.deepEqual(spansOf(given), spansOf(lex(type, [source])));
          for (const [at, mark] of given.entries()) {
            if (!('to' in mark))
              assert.deepEqual(spansOf(lex(type, [source], { start: mark })), spansOf(given.slice(at)));
          }
        }),
        seeded(20),
      ));
  });
}
