const assert = require('node:assert/strict');
const { inspect } = require('../../../dist');
const { explain } = require('../../../src/inline/explanation');
const { findPayloads } = require('../../../src/locate/find');
const { commentOf } = require('../../../src/pipeline/comment');
const { stringSource } = require('../../../src/text/source');
const { cli } = require('../codec/support');

const BODY = 'AAAAC3NzaC1lZDI1NTE5AAAAII/xxmzMB1uLMO9agIm19uZjQveYe9E70/g0nZHX75P8';
const KEY = `ssh-ed25519 ${BODY}`;
const ARMOR = `---- BEGIN SSH2 PUBLIC KEY ----\nComment: "Jö at \\\nwork"\n${BODY}\n---- END SSH2 PUBLIC KEY ----\n`;

async function firstIn(text, fileName) {
  const source = stringSource(text, { fileName });
  return [source, (await findPayloads(source).next()).value];
}

describe("an SSH public key's comment", () => {
  const CASES = [
    ['id.pub', `${KEY} Jö's laptop, #2\r\n`, "Jö's laptop, #2"],
    ['id.pub', `${KEY}\n${KEY} next\n`, undefined],
    ['authorized_keys', `no-pty,command="a b" ${KEY} me@a.test, old\n`, 'me@a.test, old'],
    ['a.json', `{"key": "${KEY} Jö's \\"old\\" one\\n", "b": 1}`, 'Jö\'s "old" one'],
    ['a.json', `{"key": "${KEY}", "b": 1}`, undefined],
    ['a.yaml', `key: ${KEY} me@a.test # why\n`, 'me@a.test'],
    ['a.yaml', `key: ${KEY} # why\n`, undefined],
    ['a.yaml', `keys: [${KEY} me@a.test, other]\n`, 'me@a.test'],
    ['a.yaml', `key: '${KEY} Bob''s'\n`, "Bob's"],
    ['a.yaml', `keys: |\n  ${KEY} me, #2\n`, 'me, #2'],
    ['a.xml', `<key>${KEY} me@a.test</key>`, 'me@a.test'],
    ['a.sh', `echo '${KEY} me@a.test' >> keys\n`, 'me@a.test'],
    ['a.log', `added "${KEY} me@a.test" for root\n`, 'me@a.test'],
    ['id.ssh2', ARMOR, 'Jö at work'],
  ];
  for (const [fileName, text, wanted] of CASES) {
    it(`is ${wanted ?? 'absent'} in ${fileName}`, async () => {
      assert.equal(await commentOf(...(await firstIn(text, fileName))), wanted);
    });
  }

  it('is printed by the command line', async () => {
    for (const text of [`${KEY} Jö at work\n`, ARMOR])
      assert.match((await cli(['inspect'], text)).stdout, /^ {2}Comment: Jö at work$/m);
  });

  it('is in the hover, and in the tree of decoded text', async () => {
    const { markdown } = await explain(...(await firstIn(`${KEY} laptop\n`)), {
      showsText: true,
      textLength: 100,
      now: 0,
    });
    assert.match(markdown, /Comment.*laptop/);
    for (const text of [`${KEY} Jö at work\n`, ARMOR])
      assert.deepEqual((await inspect(Buffer.from(text))).fields.at(-1), { name: 'Comment', value: 'Jö at work' });
  });
});
