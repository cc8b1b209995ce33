// Documents with several values, and neighbours that are made of digits too. Each writer gets `values`, a list of
// `{ digits, lines }`, and `name()`, which gives a new key. `parse` is the format's real parser.
const acorn = require('acorn');
const { parse: parseCsv } = require('csv-parse/sync');
const dotenv = require('dotenv');
const ini = require('ini');
const valueParser = require('postcss-value-parser');
const { SaxesParser } = require('saxes');
const toml = require('smol-toml');
const YAML = require('yaml');

const each = (values, write) => values.map((value, at) => `${write(value, at)}\n`).join('');
const quoted = (lines, between, quote = '"') => lines.map((line) => quote + line + quote).join(between);
const records = ({ values, name }) => values.map(({ digits }) => ({ id: name(), body: digits, state: name() }));

function parseXml(text) {
  const items = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => items.push([name, { ...attributes }]));
  parser.on('text', (own) => items.push(own.trim()));
  parser.write(text).close();
  return items;
}

/** A sum of literals is one string. */
function parseScript(text) {
  const tokens = [...acorn.tokenizer(text, { ecmaVersion: 'latest' })].map(({ type, value }) => value ?? type.label);
  acorn.parse(text, { ecmaVersion: 'latest' });
  return tokens.reduce((all, token, at) => {
    if (tokens[at - 1] === '+') all[all.length - 1] += token;
    else if (token !== '+') all.push(token);
    return all;
  }, []);
}

function parseCss(text) {
  const words = [];
  valueParser(text).walk(({ type, value, unclosed }) => void (type !== 'space' && words.push([value, unclosed])));
  return words;
}

const table = (delimiter) => (text) => parseCsv(text, { delimiter, record_delimiter: ['\r\n', '\n'] });
const parseYaml = (text) => YAML.parse(text, { version: '1.1' });
const stamp = (at) => `2026-03-01T10:00:${String(at % 60).padStart(2, '0')}.${100 + at}Z`;

/** A writer with `isFixed` cannot be written back, and one with `needsName` shows its type by its file's name alone. */
const WRITERS = {
  'JSON records': { file: 'a.json', parse: JSON.parse, write: (d) => JSON.stringify(records(d), null, 1) },
  'a JSON list': {
    file: 'a.json',
    parse: JSON.parse,
    write: (d) => JSON.stringify({ all: d.values.map(({ digits }) => digits) }),
  },
  'JSON in JSON': {
    file: 'a.json',
    parse: (text) => JSON.parse(JSON.parse(text).event),
    write: (d) => JSON.stringify({ event: JSON.stringify(records(d)) }),
  },
  'JSON in YAML': {
    file: 'a.yaml',
    parse: (text) => JSON.parse(YAML.parse(text).event),
    write: (d) => `id: 1\nevent: '${JSON.stringify(records(d))}'\n`,
  },
  'JSON in CSV': {
    file: 'a.csv',
    parse: (text) => JSON.parse(table(',')(text)[1][1]),
    write: (d) => `id,event\n1,"${JSON.stringify(records(d)).replaceAll('"', '""')}"\n`,
  },
  'JSON in an attribute': {
    file: 'a.html',
    parse: (text) => JSON.parse(parseXml(text)[0][1].state),
    write: (d) => `<div state="${JSON.stringify(records(d)).replaceAll('"', '&quot;')}"></div>`,
  },
  'YAML records': { file: 'a.yaml', parse: parseYaml, write: (d) => YAML.stringify(records(d)) },
  'YAML in flow style': {
    file: 'a.yml',
    parse: parseYaml,
    needsName: true,
    write: (d) => YAML.stringify(records(d), { collectionStyle: 'flow' }),
  },
  'YAML blocks': {
    file: 'a.yaml',
    parse: parseYaml,
    write: (d) => each(d.values, ({ lines }) => `${d.name()}: >- # why\n  ${lines.join('\n  ')}\n${d.name()}:`),
  },
  '.env': {
    file: '.env',
    parse: dotenv.parse,
    write: (d) => each(d.values, ({ digits }) => `${d.name()}=${digits}\n${d.name()}=`),
  },
  '.env with lines in quotes': {
    file: '.env.production',
    parse: dotenv.parse,
    needsName: true,
    write: (d) => each(d.values, ({ lines }) => `export ${d.name()}="${lines.join('\n')}" # why\n${d.name()}=1`),
  },
  '.env in a ConfigMap': {
    file: 'a.yaml',
    parse: (text) => dotenv.parse(YAML.parse(text).data['app.env']),
    write: (d) =>
      `kind: ConfigMap\ndata:\n  app.env: |\n${each(d.values, ({ digits }) => `    ${d.name()}=${digits}\n    ${d.name()}=`)}`,
  },
  '.env in a fence': {
    file: 'a.md',
    needsName: true,
    write: (d) =>
      `Set these:\n\n\`\`\`dotenv\n${each(d.values, ({ digits }) => `${d.name()}=${digits}\n${d.name()}=`)}\`\`\`\n`,
  },
  INI: {
    file: 'a.ini',
    parse: (text) => ({ ...ini.parse(text).app }),
    write: (d) => `[app]\n${each(d.values, ({ digits }) => `${d.name()} = ${digits}\n${d.name()}=`)}`,
  },
  properties: {
    file: 'a.properties',
    needsName: true,
    write: (d) => each(d.values, ({ lines }) => `${d.name()}=${lines.join('\\\n  ')}\n${d.name()}=`),
  },
  make: {
    file: 'Makefile',
    needsName: true,
    write: (d) => `${each(d.values, ({ digits }) => `${d.name()} := ${digits}`)}${d.name()}:\n\ttrue\n`,
  },
  TOML: {
    file: 'a.toml',
    parse: toml.parse,
    needsName: true,
    write: (d) =>
      `${d.name()} = [\n${each(d.values, ({ digits }, at) => `  ${quoted([digits], '', at % 2 ? '"' : "'")},`)}]\n`,
  },
  'CSV in quotes': {
    file: 'a.csv',
    parse: table(','),
    write: (d) => `"body","id"\n${each(d.values, ({ lines }) => `"${lines.join('\n')}","${d.name()}"`)}`,
  },
  'CSV with semicolons': {
    file: 'a.csv',
    parse: table(';'),
    write: (d) => `id;body\n${each(d.values, ({ digits }) => `${d.name()};${digits}`)}`,
  },
  'CSV of one column': {
    file: 'a.csv',
    parse: table(','),
    needsName: true,
    write: (d) => `body\n${each(d.values, ({ digits }) => digits)}`,
  },
  TSV: {
    file: 'a.tsv',
    parse: (text) => text.split(/\r?\n/).map((row) => row.split('\t')),
    write: (d) => `body\tid\n${each(d.values, ({ digits }) => `${digits}\t${d.name()}`)}`,
  },
  XML: {
    file: 'a.xml',
    parse: parseXml,
    write: (d) =>
      `<all>\n${each(d.values, ({ digits, lines }, at) => (at % 2 ? `<a b='${digits}' c="${d.name()}"/>` : `<a>${lines.join('\n')}</a>${d.name()}`))}</all>`,
  },
  'a script in a page': {
    file: 'a.html',
    parse: (text) => parseScript(/<script>([^]*)<\/script>/.exec(text)[1]),
    write: (d) => `<p>${d.name()}</p><script>\n${each(d.values, ({ digits }) => `keys.push('${digits}');`)}</script>`,
  },
  CSS: {
    file: 'a.css',
    parse: parseCss,
    needsName: true,
    write: (d) =>
      each(
        d.values,
        ({ digits }, at) =>
          `.${d.name()} { b: url(${quoted([`data:a/b;base64,${digits}`], '', ['', '"', "'"][at % 3])}) }`,
      ),
  },
  'JavaScript sums': {
    file: 'a.js',
    parse: parseScript,
    write: (d) =>
      each(
        d.values,
        ({ lines }) => `const ${d.name()} = /["']/.test(a) ? \`\${b}\` :\n  ${quoted(lines, ' + // more\n  ')}`,
      ),
  },
  'a JavaScript list': {
    file: 'a.ts',
    parse: parseScript,
    write: (d) => `send([\n${each(d.values, ({ digits }) => `  '${digits}',`)}].join(), '${d.name()}');\n`,
  },
  'a Python list that grows': {
    file: 'a.py',
    write: (d) => `keys = []\n${each(d.values, ({ digits }) => `keys.append(b"${digits}")`)}`,
  },
  'Python literals in a row': {
    file: 'a.py',
    write: (d) =>
      `KEYS = [\n${each(d.values, ({ lines }) => `    (${quoted(lines, '\n     ', "'")}),  # ${d.name()}`)}]\n`,
  },
  'Java builders': {
    file: 'A.java',
    write: (d) =>
      each(
        d.values,
        ({ lines }, at) =>
          `var part${at} = new StringBuilder();\n${each(lines, (line) => `part${at}.append("${line}");`)}`,
      ),
  },
  'Go raw strings': {
    file: 'a.go',
    write: (d) => each(d.values, ({ lines }) => `var ${d.name()} = \`${lines.join('\n')}\``),
  },
  'a shell array': {
    file: 'a.sh',
    needsName: true,
    write: (d) => `KEYS=(\n${each(d.values, ({ digits }) => `  "${digits}"`)})\n`,
  },
  'shell variables': {
    file: 'a.sh',
    needsName: true,
    write: (d) => each(d.values, ({ digits }) => `${d.name()}=${digits}\n${d.name()}`),
  },
  SQL: {
    file: 'a.sql',
    write: (d) =>
      `INSERT INTO a VALUES\n${each(d.values, ({ digits }) => `('it''s ${d.name()}', '${digits}'),`)}(0, '');\n`,
  },
  'a log in colour': {
    file: 'a.log',
    write: (d) =>
      each(d.values, ({ digits }) => `\x1b[2m${d.name()}\x1b[0m body=\x1b[1;32m${digits}\x1b[m ${d.name()}`),
  },
  'a log with time stamps': {
    file: 'a.log',
    isFixed: true,
    write: (d) =>
      each(
        d.values.flatMap(({ lines }) => [`Dump of ${d.name()} follows:`, ...lines]),
        (line, at) => `web-1  | ${stamp(at)} ${line}`,
      ),
  },
  'a table of psql': {
    file: 'a.txt',
    isFixed: true,
    write: (d) =>
      ` id | body | note\n----+------+-----\n${each(d.values, ({ lines }, row) => lines.map((line, at) => `${at ? '   ' : `  ${row}`} | ${line.padEnd(76)}${at < lines.length - 1 ? '+' : ' '}| ${at ? '' : d.name()}`).join('\n'))}`,
  },
  'a diff of wrapped lines': {
    file: 'a.patch',
    isFixed: true,
    write({ values: [old, fresh], name }) {
      const side = ({ lines }, sign) => each(lines, (line) => `${sign}  ${line}`);
      const counts = `-1,${old.lines.length + 2} +1,${fresh.lines.length + 2}`;
      return `--- a/b.yaml\n+++ b/b.yaml\n@@ ${counts} @@\n ${name()}: |\n${side(old, '-')}${side(fresh, '+')} ${name()}: 1\n`;
    },
    count: 2,
  },
};

module.exports = { WRITERS: Object.entries(WRITERS).map(([name, writer]) => ({ name, ...writer })) };
