const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fc = require('fast-check');
const { Base64Error, decode, decodedLength, Decoder, encode, encodedLength, Encoder } = require('../../../src');
const { decodeCleanStart } = require('../../../src/codec/vector-decoder');
const { KERNEL_CODE } = require('../../../src/codec/kernel-code');
const { assemble } = require('../../../scripts/assemble');
const { Output } = require('../../../src/codec/output');
const { seededBytes } = require('../../samples');
const { naiveDecode, naiveEncode } = require('./naive');
const { cut, itIf, outputOf, through } = require('./support');

/** PROPERTY_RUNS=100 makes each property try a hundred times as many cases. */
const scale = Number(process.env.PROPERTY_RUNS ?? 1);
const holds = (runs, ...property) => fc.assert(fc.property(...property), { seed: 64, numRuns: runs * scale });

const upTo = (max, min = 0) => fc.noBias(fc.integer({ min, max }));
const often = (weight, arbitrary) => ({ weight, arbitrary });

// Short ones for the edges, middling ones for the fast path, and a few that span several of its slices.
const sizes = fc.oneof(often(8, upTo(12)), often(30, upTo(3000, 200)), often(1, upTo(120_000, 48_000)));
const contents = fc.tuple(sizes, upTo(1000), upTo(5)).map(([size, seed, kind]) => {
  const bytes = seededBytes(size, seed);
  // These encode to letters alone, so the alphabet stays undecided.
  return kind === 0 ? bytes.map((byte) => byte & 0x55) : bytes;
});
const chunkings = fc.oneof(
  fc.constant([Infinity]),
  fc.array(fc.oneof(upTo(5, 1), upTo(2000, 200), upTo(70_000, 1)), { minLength: 1 }),
);
const alphabets = fc.constantFrom('standard', 'standard', 'url', 'ordered');
const layouts = fc.record({
  alphabet: alphabets,
  padding: fc.boolean(),
  wrap: fc.oneof(fc.constantFrom(0, 64, 76), upTo(9), upTo(400)),
  eol: fc.constantFrom('\n', '\n', '\r\n', '\r', '\n    ', ' \r\n\t', '\n\n', ' '),
  finalEol: fc.boolean(),
});

/** Text, and options that mostly suit it. */
const cases = fc
  .tuple(contents, layouts, fc.constantFrom('lenient', 'strict', 'mime'), upTo(9), upTo(9))
  .map(([bytes, layout, policy, alphabetDice, paddingDice]) => ({
    text: naiveEncode(bytes, layout),
    options: {
      policy,
      alphabet: alphabetDice < (layout.alphabet === 'ordered' ? 1 : 5) ? undefined : layout.alphabet,
      padding: paddingDice === 0 ? !layout.padding : layout.padding,
    },
  }));

// U+0141 and U+012B are "A" and "+" to a decoder that reads only the low byte.
const flaws = fc.oneof(
  fc.constantFrom(...'=+/-_ \t\n\r\v\f\0A*\xa0\xc1\u0141\u012b'),
  upTo(255).map(String.fromCharCode),
);
const damages = fc.tuple(fc.constantFrom('replace', 'insert', 'remove'), upTo(1e6), fc.boolean(), flaws);

function damaged(text, [how, place, nearEnd, flaw]) {
  const at = nearEnd ? Math.max(0, text.length - (place % 7)) : place % (text.length + 1);
  return text.slice(0, at) + (how === 'remove' ? '' : flaw) + text.slice(how === 'insert' ? at : at + 1);
}

function outcome(text, options, sizes, asBytes) {
  const decoder = new Decoder(options);
  const input = asBytes && !/[^\0-\xff]/.test(text) ? Buffer.from(text, 'latin1') : text;
  try {
    return { bytes: through(decoder, cut(input, sizes)), notes: decoder.notes };
  } catch (error) {
    assert.ok(error instanceof Base64Error, error);
    return { code: error.code, offset: error.offset };
  }
}

function assertAsNaive(text, options, sizes, asBytes) {
  const actual = outcome(text, options, sizes, asBytes);
  delete actual.notes;
  assert.deepEqual(actual, naiveDecode(text, options));
}

describe('the decoder equals a naive one, in bytes and in error offsets', () => {
  it('on sound text, with any options and cuts', () => {
    holds(500, cases, chunkings, fc.boolean(), ({ text, options }, ...how) => assertAsNaive(text, options, ...how));
  });

  it('with one character replaced, inserted or removed', () => {
    holds(1500, cases, damages, chunkings, fc.boolean(), ({ text, options }, damage, ...how) => {
      assertAsNaive(damaged(text, damage), options, ...how);
    });
  });

  it('with flaws that could make up for each other, and with texts run together', () => {
    holds(500, cases, cases, fc.array(damages, { maxLength: 4 }), chunkings, (one, other, several, sizes) => {
      assertAsNaive(several.reduce(damaged, one.text + other.text), one.options, sizes);
    });
  });

  it('on short texts of the troublesome characters', () => {
    const texts = fc.string({ unit: fc.constantFrom(...'AQR+-== \n*'), maxLength: 10 });
    const options = fc.record({ policy: fc.constantFrom('lenient', 'strict', 'mime'), padding: fc.boolean() });
    holds(3000, texts, options, chunkings, assertAsNaive);
  });

  it('with every byte value in place of a digit, and of a line end', () => {
    const alphabets = ['url', 'ordered'].map((alphabet) => ({ alphabet }));
    for (const options of [{ policy: 'lenient' }, { policy: 'strict' }, { policy: 'mime' }, ...alphabets]) {
      const text = naiveEncode(seededBytes(570), { wrap: 76, alphabet: options.alphabet ?? 'standard' });
      for (let code = 0; code < 256; code++) {
        for (const at of [400, 461]) {
          assertAsNaive(damaged(text, ['replace', at, false, String.fromCharCode(code)]), options, [Infinity], true);
        }
      }
    }
  });
});

describe('the fast path', () => {
  it('takes the usual layouts, so that the properties do test it', () => {
    const bytes = seededBytes(3000);
    for (const alphabet of ['standard', 'url', 'ordered']) {
      for (const layout of [{}, { wrap: 76 }, { wrap: 64, eol: '\r\n' }, { wrap: 70, eol: `\n${' '.repeat(20)}` }]) {
        const text = naiveEncode(bytes, { ...layout, alphabet });
        for (const slice of [text, Buffer.from(text)]) {
          const output = new Output();
          assert.equal(
            decodeCleanStart(slice, { alphabet, spaces: true }, { bits: 0, digits: 0 }, output),
            text.length,
          );
          assert.deepEqual(Buffer.from(output.take()), bytes);
        }
      }
    }
  });

  it('runs the code that its source assembles to', async () => {
    assert.deepEqual(KERNEL_CODE, await assemble('codec'), 'Run "npm run assemble".');
  });

  it('gives the same notes as the plain path, which short chunks take', () => {
    holds(400, cases, damages, ({ text, options }, damage) => {
      assert.deepEqual(
        outcome(damaged(text, damage), options, [Infinity]),
        outcome(damaged(text, damage), options, [99]),
      );
    });
  });
});

describe('the encoder', () => {
  const anyLayout = fc
    .tuple(layouts, fc.option(fc.constantFrom('', '|', '→', '&#;'.repeat(9))))
    .map(([layout, eol]) => ({ ...layout, eol: eol ?? layout.eol }));

  it('equals a naive one, with any options and cuts, and has the length that was foretold', () => {
    holds(600, contents, anyLayout, chunkings, (bytes, options, sizes) => {
      const encoded = through(new Encoder(options), cut(bytes, sizes));
      assert.equal(encoded.toString(), naiveEncode(bytes, options));
      assert.equal(encodedLength(bytes.length, options), encoded.length);
    });
  });

  it('is undone by the decoder', () => {
    holds(200, contents, layouts, (bytes, options) => {
      const text = encode(bytes, options);
      assert.deepEqual(Buffer.from(decode(text, options)), bytes);
      assert.equal(decodedLength(text, options), bytes.length);
    });
  });

  it('keeps the order of bytes in the ordered alphabet', () => {
    const short = fc.uint8Array({ maxLength: 5 });
    holds(500, short, short, (one, other) => {
      const [first, second] = [one, other].map((bytes) => encode(bytes, { alphabet: 'ordered', padding: false }));
      assert.equal(first < second, Buffer.compare(one, other) < 0);
    });
  });

  itIf(outputOf('base64', '--version')?.includes('GNU'))('matches GNU base64 byte for byte', () => {
    for (const size of [0, 1, 2, 3, 56, 57, 58, 200_000]) {
      for (const wrap of [0, 1, 64, 76]) {
        const input = seededBytes(size);
        const theirs = execFileSync('base64', ['-w', wrap], { input, encoding: 'latin1' });
        assert.equal(encode(input, { wrap, finalEol: wrap > 0 }), theirs);
        assert.deepEqual(Buffer.from(decode(theirs, { policy: 'strict' })), input);
      }
    }
  });
});
