const assert = require('node:assert/strict');
const { tellApart } = require('../../../src/documents/tell-apart');
const { findPayloads } = require('../../../src/locate/find');
const { stringSource } = require('../../../src/text/source');
const { base64 } = require('../../samples');

const VALUE = base64('correct horse battery staple');
const metadata = (name, namespace = 'shop') => `metadata:\n  name: ${name}\n  namespace: ${namespace}\n`;
const secret = (...names) => `kind: Secret\n${metadata(...names)}data:\n  password: ${VALUE}\n---\n`;
const dataFirst = (name) => `data:\n  password: ${VALUE}\nkind: Secret\n${metadata(name)}---\n`;
const item = (name) => ({ kind: 'Secret', metadata: { name }, data: { password: VALUE } });

async function wordsFor(text, type) {
  const source = stringSource(text, { type });
  const words = [];
  for await (const found of findPayloads(source)) words.push(await tellApart(source, found));
  return words;
}

describe('values of one name in a document', () => {
  for (const [by, type, text, words] of [
    ['their Secrets’ names', 'yaml', secret('dev') + secret('"prod"'), ['dev', 'prod']],
    ['names that come after them', 'yaml', dataFirst('dev') + dataFirst('prod'), ['dev', 'prod']],
    ['namespaces', 'yaml', secret('db', 'dev') + secret('db', 'prod') + secret('web'), ['dev', 'prod', 'web']],
    [
      'words that no other has',
      'yaml',
      secret('prod', 'eu') + secret('db', 'prod') + secret('db', 'dev'),
      ['eu', 'line 13', 'dev'],
    ],
    ['the names of a list’s items', 'json', JSON.stringify({ items: [item('a'), item('b')] }), ['a', 'b']],
    ['their records’ ids', 'json', `[{"id": "7", "key": "${VALUE}"}, {"id": "8", "key": "${VALUE}"}]`, ['7', '8']],
    [
      'the keys above them',
      'yaml',
      `dev:\n  db:\n    key: ${VALUE}\nprod:\n  db:\n    key: ${VALUE}\n`,
      ['dev', 'prod'],
    ],
    ['their sections', 'ini', `[dev]\nkey=${VALUE}\n[prod]\nkey=${VALUE}\n`, ['dev', 'prod']],
    ['their rows', 'csv', `name,key\nada,${VALUE}\nbob,${VALUE}\n`, ['ada', 'bob']],
    ['their elements', 'xml', `<a><b id="x"><key>${VALUE}</key></b><b id="y"><key>${VALUE}</key></b></a>`, ['x', 'y']],
    ['their lines, where all else is equal', 'yaml', secret('db') + secret('db'), ['line 6', 'line 13']],
    ['its line, where the other is too short to be listed', 'env', `KEY=YWJj\nKEY=${VALUE}\n`, ['line 2']],
    ['their columns', 'json', `{"a": ["${VALUE}", "${VALUE}"]}`, ['line 1, column 9', 'line 1, column 53']],
  ]) {
    it(`are told apart by ${by}`, async () => assert.deepEqual(await wordsFor(text, type), words));
  }

  it('need no words where each has a name of its own', async () =>
    assert.deepEqual(await wordsFor(`A=${VALUE}\nB=${VALUE}\n`, 'env'), [undefined, undefined]));

  it('all differ where they are many, and on one line', async () => {
    const words = await wordsFor(JSON.stringify(Array.from({ length: 205 }, () => ({ key: VALUE }))), 'json');
    assert.equal(new Set(words).size, 205);
  });
});
