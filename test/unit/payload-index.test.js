const assert = require('node:assert/strict');
const fc = require('fast-check');
const { findPayloads } = require('../../src/locate/find');
const { PayloadIndex } = require('../../src/locate/payload-index');
const { stringSource } = require('../../src/text/source');
const { base64, dataUri, jwt, png, seededBytes, wrapped } = require('../samples');

async function scan(text, hints) {
  const all = [];
  for await (const found of findPayloads(stringSource(text, hints))) all.push(found);
  return all;
}

/** A text with its index. `searched` counts the characters that the finder has been handed. */
class Edited {
  searched = 0;

  constructor(text, type) {
    this.text = text;
    this.hints = { type };
    this.index = new PayloadIndex(text.length);
  }

  replace(start, end, text) {
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
    this.index.noteEdit(start, end, text.length);
  }

  get source() {
    const { length, read } = stringSource(this.text);
    const count = (chunk) => (this.searched += chunk.length);
    return {
      hints: this.hints,
      length,
      async *read(start, end) {
        for await (const chunk of read(start, end)) {
          count(chunk);
          yield chunk;
        }
      },
    };
  }

  async within(start = 0, end = Infinity) {
    while (!this.index.within(start, end)) await this.index.search(this.source, end);
    return this.index.within(start, end);
  }

  async assertFresh() {
    assert.deepEqual(await this.within(), await scan(this.text, this.hints));
  }
}

const noise = (size, seed) => base64(seededBytes(size, seed));
const prose = (lines) => 'Nothing on this line is encoded, and a reader passes it by.\n'.repeat(lines);
const secretData = `data:\n  user: YWRtaW4=\n  blob: ${noise(6000)}\n  port: NTQzMg==\n`;

const PARTS = [
  prose(1),
  prose(150),
  `.a { background: url(${dataUri(png(8))}); }\n`,
  `.b{background:url("${dataUri(png(4))}")}`.repeat(30),
  `<img alt="noise" src="${dataUri(png(40, 40, 'noise'))}">\n`,
  `blob = "${noise(9000)}"\n`,
  `\n${wrapped(noise(7000, 2), 76)}\n\n`,
  `-----BEGIN CERTIFICATE-----\n${wrapped(noise(5000, 3), 64)}\n-----END CERTIFICATE-----\n`,
  `---\nkind: Secret\n${secretData}---\n`,
  `---\n${secretData}kind: Secret\n---\n`,
  `Authorization: Bearer ${jwt({ sub: 'someone' })}\n`,
  `Content-Type: image/png\nContent-Transfer-Encoding: base64\n\n${wrapped(base64(png(30, 30, 'noise')), 76)}\n--end\n`,
  `${wrapped(seededBytes(4000).toString('hex'), 64)}\n`,
  `const text = "${base64('The first half, ')}" +\n  "${base64('and then the second.')}";\n`,
  `{"frame": "${noise(200)}", "name": "a.bin"}\n${'{"frame": "AAAA"}\n'.repeat(200)}`,
  `<script>\n${`f('${noise(150)}');\n`.repeat(30)}</script>\n`,
  `@@ -1,2 +1,2 @@\n-a: ${noise(150)}\n+a: ${noise(150, 2)}\n b: 1\n`,
];

const TYPES = ['json', 'yaml', 'html', 'csv', 'env', 'javascript', 'python', 'shell', 'css', 'markdown', 'diff'];

const INSERTS = [
  ...'{}[`<',
  '/*',
  '<script>',
  '```\n',
  '',
  'A',
  '"',
  ' ',
  '\n',
  '\n\n',
  '!!',
  '=',
  ')',
  'data:image/png;base64,',
  'kind: Secret\n',
  ...PARTS,
];

describe('the payload index', () => {
  it('agrees with a fresh scan after any edits, and after undoing them', async () => {
    const edit = fc.record({
      // Anywhere, or at the edge of a payload, where most can go wrong.
      place: fc.nat(1e6),
      edge: fc.option(fc.integer({ min: -12, max: 12 }), { freq: 2 }),
      removed: fc.constantFrom(0, 0, 1, 3, 40, 5000),
      inserted: fc.constantFrom(...INSERTS),
      asks: fc.constantFrom('nothing', 'near', 'all'),
    });
    const parts = fc.array(fc.constantFrom(...PARTS), { maxLength: 10, size: 'max' });
    const types = fc.option(fc.constantFrom(...TYPES), { nil: undefined, freq: 3 });
    const changes = fc.array(edit, { minLength: 1, maxLength: 5 });
    const property = fc.asyncProperty(parts, changes, types, async (chosen, edits, type) => {
      const edited = new Edited(chosen.join(''), type);
      const edges = (await edited.within()).flatMap(({ start, end }) => [start, end]);
      const undos = [];
      for (const { place, edge, removed, inserted, asks } of edits) {
        const { length } = edited.text;
        const wanted = edge === null || edges.length === 0 ? place % (length + 1) : edges[place % edges.length] + edge;
        const start = Math.max(0, Math.min(wanted, length));
        const end = Math.min(start + removed, length);
        undos.unshift([start, start + inserted.length, edited.text.slice(start, end)]);
        edited.replace(start, end, inserted);
        if (asks === 'near') await edited.within(start, start);
        if (asks === 'all') await edited.assertFresh();
      }
      await edited.assertFresh();
      for (const undo of undos) edited.replace(...undo);
      await edited.assertFresh();
    });
    await fc.assert(property, {
      seed: Number(process.env.TEST_SEED ?? 1),
      numRuns: Number(process.env.TEST_RUNS ?? 80),
    });
  });

  it('finds the same however little is asked for at a time', async () => {
    const edited = new Edited(PARTS.join('').repeat(3));
    for (let offset = 0; offset < edited.text.length; offset += 997) await edited.within(offset, offset);
    await edited.assertFresh();
  });

  it('finds a long value again when damage far from its start is mended', async () => {
    const edited = new Edited(`${prose(200)}blob = "${noise(30_000)}!!${noise(30_000, 2)}"\n`);
    assert.deepEqual(await edited.within(), []);
    const at = edited.text.indexOf('!!');
    edited.replace(at, at + 2, '');
    assert.equal((await edited.within())[0].bytes, 60_000);
  });

  it('follows a Secret while a key is typed into it, and while its kind is', async () => {
    const edited = new Edited(`${secretData}`);
    const type = async (text) => {
      for (const character of text) {
        edited.replace(edited.text.length, edited.text.length, character);
        await edited.assertFresh();
      }
    };
    await type('  key: eWVz\nkind: Secret');
    assert.deepEqual(
      (await edited.within()).map(({ name }) => name),
      ['user', 'blob', 'port', 'key'],
    );
  });

  it('keeps a payload the same object until an edit touches it', async () => {
    const edited = new Edited(`one = "${dataUri(png(4))}"\ntwo = "${dataUri(png(5))}"\n`);
    const [one, two] = await edited.within();
    edited.replace(0, 3, 'first');
    edited.replace(two.start + 60, two.start + 61, edited.text[two.start + 60] === 'B' ? 'C' : 'B');
    const [first, second] = await edited.within();
    assert.equal(first, one);
    assert.equal(first.name, 'first');
    assert.notEqual(second, two);
  });

  it('reads only round the edits, even with one at each end, and leaves a large neighbour alone', async () => {
    const large = `big = "${noise(1_500_000)}"\n`;
    const edited = new Edited(prose(20) + large + PARTS[4].repeat(200) + prose(20));
    await edited.within();
    edited.searched = 0;
    edited.replace(edited.text.length, edited.text.length, 'x');
    edited.replace(0, 0, 'x');
    await edited.assertFresh();
    assert.ok(edited.searched < edited.text.length / 10, `${edited.searched} characters`);
  });

  it('reads only round an edit in a long script of a page', async () => {
    const edited = new Edited(`<script>\n${`f('${noise(150)}');\n`.repeat(10_000)}</script>`, 'html');
    await edited.within();
    edited.searched = 0;
    edited.replace(1_000_000, 1_000_000, 'x');
    await edited.assertFresh();
    assert.ok(edited.searched < edited.text.length / 10, `${edited.searched} characters`);
  });

  it('throws away a search that an edit overtook', async () => {
    const edited = new Edited(PARTS.join(''));
    const search = edited.index.search(edited.source, Infinity);
    edited.replace(0, 0, 'shifted\n');
    await search;
    await edited.assertFresh();
  });
});
