const assert = require('node:assert/strict');
const fc = require('fast-check');
const YAML = require('yaml');
const { moveSecretValues } = require('../../../src/documents/secrets');
const { base64, png } = require('../../samples');

const moved = (text, to, offset) =>
  moveSecretValues(text, to, offset).reduceRight(
    (rest, { start, end, text }) => rest.slice(0, start) + text + rest.slice(end),
    text,
  );
const parse = (text) => YAML.parse(text, { version: '1.1' });

const SCRAPS = [...'"\'\\#:-|>&*!,[]{}\t\n\n\r é😀\x85', ': ', ' #', 'no', '007', '1e3', '~', 'word', '2026-01-02'];
const anyText = fc.array(fc.constantFrom(...SCRAPS), { maxLength: 8 }).map((parts) => parts.join(''));
const scalar = (digits) => (typeof parse(digits) === 'string' ? digits : `"${digits}"`);
const IMAGE = base64(png());

const LAYOUTS = {
  YAML: (a, b) =>
    `kind: Secret\ndata: # all\n  # first\n  a: ${scalar(a)} # why\n\n  b: ${scalar(b)}\n# end\ntype: Opaque\n`,
  'YAML with CRLF, in a list': (a, b) =>
    `items:\r\n- data:\r\n    a: ${scalar(a)}\r\n    b: ${scalar(b)}\r\n  kind: Secret\r\n`,
  'YAML beside binary': (a, b) =>
    `kind: Secret\ndata:\n  logo: ${IMAGE} # a\n  a: ${scalar(a)}\n  # b\n  b: ${scalar(b)}`,
  'flow style': (a, b) => `kind: Secret\ndata: {logo: ${IMAGE}, a: ${scalar(a)}, b: ${scalar(b)}}\n`,
  JSON: (a, b) => JSON.stringify({ kind: 'Secret', data: { a, b }, type: 'Opaque' }, null, '\t'),
  'JSON beside binary': (a, b) => JSON.stringify({ data: { logo: IMAGE, a, b }, kind: 'Secret' }, null, 2),
};

describe('moving a Secret’s values', () => {
  for (const [name, write] of Object.entries(LAYOUTS)) {
    it(`gives the same strings, and then the same bytes: ${name}`, () =>
      fc.assert(
        fc.property(anyText, anyText, (a, b) => {
          const text = write(base64(a), base64(b));
          const plain = moved(text, 'stringData');
          const parsed = name.startsWith('JSON') ? JSON.parse(plain) : parse(plain);
          const { data, stringData } = parsed.items?.[0] ?? parsed;
          assert.deepEqual([stringData, data], [{ a, b }, text.includes(IMAGE) ? { logo: IMAGE } : undefined]);
          assert.equal(moved(plain, 'data'), text);
        }),
        { seed: 13, numRuns: 100 },
      ));
  }

  it('lets stringData win, as Kubernetes does, and takes a number as it is written', () => {
    const text = 'kind: Secret\ndata:\n    a: b2xk\nstringData:\n  a: new\n  # the port\n  b: 080\n';
    assert.equal(moved(text, 'stringData'), text);
    assert.equal(moved(text, 'data'), 'kind: Secret\ndata:\n    a: bmV3\n    # the port\n    b: MDgw\n');
  });

  it('takes the place of an empty mapping', () =>
    assert.equal(moved('kind: Secret\ndata: {}\nstringData:\n  a: b\n', 'data'), 'kind: Secret\ndata:\n  a: Yg==\n'));

  it('rewrites the Secret at the offset, else each one, and no ConfigMap', () => {
    const [secret, plain] = ['data:\n  a: YWRtaW4=', 'stringData:\n  a: admin'].map(
      (own) => `kind: Secret\n${own}\n---\n`,
    );
    const map = 'kind: ConfigMap\ndata:\n  a: YWRtaW4=\n';
    assert.equal(moved(secret + secret + map, 'stringData', secret.length + 3), secret + plain + map);
    assert.equal(moved(secret + secret + map, 'stringData', secret.length * 2 + 3), plain + plain + map);
  });

  it('leaves anchors and placeholders where they are', () => {
    const stay = 'kind: Secret\ndata:\n  a: &a YQ==\n  b: *a\n  c: "{{ .Values.c }}"\n';
    assert.equal(moved(`${stay}  d: ZA==\n`, 'stringData'), `${stay}stringData:\n  d: d\n`);
  });

  it('refuses a damaged value, a shared mapping, broken YAML and a document with no Secret', () => {
    for (const [text, error] of [
      ['kind: Secret\ndata:\n  a: Y*Q=\n', { code: 'invalid-character', offset: 24 }],
      ['kind: Secret\ndata: &all\n  a: YQ==\n', /an anchor shares/],
      ['kind: Secret\ndata:\n  a: YQ==\n {{- end }}\n', /not valid YAML/],
      ['kind: Pod\n', { code: 'no-payload' }],
    ])
      assert.throws(() => moved(text, 'stringData'), error);
  });
});
