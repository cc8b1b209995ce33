// Generated Secrets in every layout, each with the bytes that it gives the cluster.
const fc = require('fast-check');
const { base64 } = require('../../samples');

const SCRAPS = [
  ...'"\'\\#:-|>&*!,?[]{}\t\n\n\n\r é😀\x85\u2028\u2029\ufeff',
  ...[': ', ' #', '---', 'no', '007', '1e3', '1e1_0', '0_x1F', '~', 'word', '2026-01-02', '${X}', '{{ x }}'],
];
const LINES = ['one\ntwo\n', 'one\ntwo', 'one\n  two\n\n# three\n', 'one\n\n', 'a ${X}\nb\n', 'a ${X}\n\n', 'what?'];
const KEYS = ['A_B', 'a', 'b.txt', 'c-2', 'c-10', 'logo', 'tls.crt', 'z'];

const text = fc.oneof(
  fc.array(fc.constantFrom(...SCRAPS), { maxLength: 5 }).map((parts) => parts.join('')),
  fc.constantFrom('admin', ...LINES),
);
const seldom = fc.nat(3).map((number) => number === 3);
const entry = (content) =>
  fc.record({
    key: fc.constantFrom(...KEYS),
    content,
    style: fc.constantFrom('plain', 'quoted', 'block', 'block', 'below'),
    above: fc.constantFrom('', '', '', 'blank', 'comment', 'deep comment'),
    hasComment: seldom,
  });
const field = (content) =>
  fc.record({
    entries: fc.uniqueArray(entry(content), { selector: ({ key }) => key, maxLength: 4 }),
    shape: fc.constantFrom('block', 'block', 'block', 'line', 'lines'),
    step: fc.constantFrom(2, 4),
    hasComment: seldom,
    hasLastComment: seldom,
    hasLastComma: seldom,
  });

const secret = fc.record({
  data: fc.option(field(fc.oneof(text, text, fc.constant(Buffer.from([0xff, 0, 0xfe])))), { freq: 4 }),
  stringData: fc.option(field(text), { freq: 2 }),
  order: fc.shuffledSubarray(['data', 'stringData', 'kind', 'metadata'], { minLength: 4 }),
  isInBraces: seldom,
});

const samples = fc.record({
  secrets: fc.array(secret, { minLength: 1, maxLength: 2 }),
  frame: fc.constantFrom('documents', 'documents', 'list', 'json', 'short json'),
  isCrlf: seldom,
  hasFinalLineEnd: fc.boolean(),
});

const pad = (count) => ' '.repeat(count);
const stringIn = (name, { content }) => (name === 'data' ? base64(content) : content);
const quoted = (string) =>
  JSON.stringify(string).replace(
    /[\x85\u2028\u2029\ufeff]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

function scalar(string, style, margin, comment) {
  const fitsBlock = margin && /^\w[ -~\n]*$/.test(string) && !/ \n*$/.test(string);
  if (style === 'block' && fitsBlock) {
    const header = string.endsWith('\n\n') ? '|+' : string.endsWith('\n') ? '|' : '|-';
    const lines = string.replace(/\n$/, '').split('\n');
    return ` ${header}${comment}${lines.map((line) => `\n${line && pad(margin) + line}`).join('')}`;
  }
  const written = style !== 'quoted' && /^[A-Za-z][\w=+/]{3,}$/.test(string) ? string : quoted(string);
  return style === 'below' && margin ? `${comment}\n${pad(margin)}${written}` : ` ${written}${comment}`;
}

/** `comment` gives a new comment each time. */
function yamlField(name, { entries, shape, step, ...own }, column, isInBraces, comment) {
  const indent = column + step;
  const isFlow = isInBraces || shape !== 'block';
  if (entries.length === 0) return `${name}:${isFlow ? ' {}' : ''}${own.hasComment && !isInBraces ? comment() : ''}`;
  if (shape === 'line')
    return `${name}: {${entries.map((each) => `${each.key}:${scalar(stringIn(name, each), each.style, 0, '')}`).join(', ')}}`;
  let lines = `${name}:${isFlow ? ' {' : ''}${own.hasComment ? comment() : ''}`;
  for (const [index, each] of entries.entries()) {
    const isBelowBlock = entries[index - 1]?.style === 'block';
    if (each.above === 'blank' && !isBelowBlock) lines += '\n';
    else if (each.above) lines += `\n${pad(indent + (each.above === 'comment' || isBelowBlock ? -1 : 5))}${comment()}`;
    const comma = isFlow && (own.hasLastComma || index < entries.length - 1) ? ',' : '';
    const rest = comma + (each.hasComment ? comment() : '');
    lines += `\n${pad(indent)}${each.key}:${scalar(stringIn(name, each), each.style, isFlow ? 0 : indent + 2, rest)}`;
  }
  if (own.hasLastComment) lines += `\n${pad(indent - 1)}${comment()}`;
  return isFlow || own.hasLastComment ? lines + (isFlow ? `\n${pad(column + 1)}}` : '') : lines;
}

function yamlSecret(own, column, comment) {
  const margin = `\n${pad(column)}`;
  const note = own.isInBraces
    ? ' {name: s}'
    : `${margin}  name: s${margin}  annotations:${margin}    note: |${margin}      n`;
  const parts = own.order.flatMap((name) => {
    if (name === 'kind') return ['apiVersion: v1', 'kind: Secret'];
    if (name === 'metadata') return `metadata:${note}`;
    return own[name] ? yamlField(name, own[name], column, own.isInBraces, comment) : [];
  });
  return own.isInBraces ? `{${parts.join(`,${margin} `)}}` : parts.join(margin);
}

function jsonSecret(own) {
  const valuesOf = (name) => Object.fromEntries(own[name].entries.map((each) => [each.key, stringIn(name, each)]));
  const fixed = { kind: { apiVersion: 'v1', kind: 'Secret' }, metadata: { metadata: { name: 's' } } };
  return Object.assign({}, ...own.order.map((name) => fixed[name] ?? (own[name] && { [name]: valuesOf(name) })));
}

function textOf({ secrets, frame, isCrlf, hasFinalLineEnd }) {
  let count = 0;
  const comment = () => ` # note ${count++}, on: it`;
  const list = { apiVersion: 'v1', kind: 'List', items: secrets.map(jsonSecret) };
  const lines = {
    documents: () => `---\n${secrets.map((own) => yamlSecret(own, 0, comment)).join('\n---\n')}`,
    list: () =>
      `---\napiVersion: v1\nkind: List\nitems:${secrets.map((own) => `\n- ${yamlSecret(own, 2, comment)}`).join('')}`,
    json: () => JSON.stringify(secrets.length > 1 ? list : list.items[0], null, 2),
    'short json': () => JSON.stringify(list),
  }[frame]();
  // A block that ends with a line end needs the file's.
  const needsLineEnd = /\|\+?(?: #.*)?\n( +).*(?:\n(?:\1.*)?)*$/.test(lines);
  return (lines + (hasFinalLineEnd || needsLineEnd ? '\n' : '')).replaceAll('\n', isCrlf ? '\r\n' : '\n');
}

/** For each Secret, the Base64 of each value. */
function valuesOf({ secrets }) {
  return secrets.map(({ data, stringData }) => {
    const entries = [...(data?.entries ?? []), ...(stringData?.entries ?? [])];
    return Object.fromEntries(entries.map(({ key, content }) => [key, base64(content)]));
  });
}

const secretSamples = samples.map((sample) => ({
  text: textOf(sample),
  values: valuesOf(sample),
  isJson: sample.frame.endsWith('json'),
}));

module.exports = { secretSamples };
