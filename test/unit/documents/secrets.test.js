const assert = require('node:assert/strict');
const fc = require('fast-check');
const YAML = require('yaml');
const { moveSecretValues } = require('../../../src/documents/secrets');
const { describeMove } = require('../../../src/documents/secret-summary');
const { base64, png } = require('../../samples');
const { secretSamples } = require('./secret-samples');

const moved = (text, to, offset) =>
  moveSecretValues(text, to, offset).changes.reduceRight(
    (rest, { start, end, text }) => rest.slice(0, start) + text + rest.slice(end),
    text,
  );
const parse = (text) => YAML.parse(text, { version: '1.1' });

const SCRAPS = [...'"\'\\#:-|>&*!,[]{}\t\n\n\r é😀\u2028', ': ', ' #', 'no', '007', '1e3', '~', 'word', '2026-01-02'];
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

  // Kustomize reads even "x\u0085y" as "x y", so in plain text such a value would change.
  for (const [name, write] of Object.entries(LAYOUTS)) {
    it(`keeps text with U+0085 in data, and gives the same values again: ${name}`, () => {
      const secretIn = (text) => {
        const parsed = name.startsWith('JSON') ? JSON.parse(text) : parse(text);
        return parsed.items?.[0] ?? parsed;
      };
      fc.assert(
        fc.property(anyText, anyText, anyText, (a, before, after) => {
          const b = base64(`${before}\x85${after}`);
          const text = write(base64(a), b);
          const plain = moved(text, 'stringData');
          const { data, stringData } = secretIn(plain);
          assert.deepEqual([stringData, data], [{ a }, text.includes(IMAGE) ? { logo: IMAGE, b } : { b }]);
          assert.deepEqual(secretIn(moved(plain, 'data')), secretIn(text));
        }),
        { seed: 13, numRuns: 100 },
      );
    });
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

const BINARY = '/wD+';
const secret = (...lines) => `kind: Secret\n${lines.join('\n')}\n`;
const reasons = (text, to) =>
  Object.fromEntries(moveSecretValues(text, to).stayed.map(({ key, reason }) => [key, reason]));
const entries = (values) => Object.entries(values).map(([key, value]) => `  ${key}: ${value}`);

describe('moving a Secret changes nothing else', () => {
  function secretsOf(text, isJson) {
    const documents = isJson
      ? [JSON.parse(text)]
      : text
          .split(/^---\r?\n/m)
          .slice(1)
          .map(parse);
    return documents.flatMap((document) => document.items ?? document);
  }
  function valuesIn(text, isJson) {
    return secretsOf(text, isJson).map(({ data, stringData, ...rest }) => {
      const encoded = Object.entries(stringData ?? {}).map(([key, value]) => [key, base64(value)]);
      return { values: { ...data, ...Object.fromEntries(encoded) }, rest };
    });
  }
  const commentsIn = (text) => (text.match(/# note \d+, on: it/g) ?? []).sort();

  it('keeps every value and comment, there and back, and accounts for every key', () =>
    fc.assert(
      fc.property(secretSamples, fc.boolean(), ({ text, values, isJson }, isForward) => {
        const expected = valuesIn(text, isJson).map(({ rest }, index) => ({ values: values[index], rest }));
        let now = text;
        for (const to of isForward ? ['stringData', 'data'] : ['data', 'stringData']) {
          const { stayed } = moveSecretValues(now, to);
          now = moved(now, to);
          assert.deepEqual(valuesIn(now, isJson), expected, now);
          assert.deepEqual(commentsIn(now), commentsIn(text), now);
          assert.doesNotMatch(now, text.includes('\r\n') ? /(?<!\r)\n/ : /\r/);
          const left = secretsOf(now, isJson).flatMap((own) =>
            Object.keys(own[to === 'data' ? 'stringData' : 'data'] ?? {}),
          );
          const named = stayed.map(({ offset }) => /^"?([^":]+)/.exec(now.slice(offset))[1]);
          assert.deepEqual([stayed.map(({ key }) => key), named], [left, left]);
        }
      }),
      { seed: Number(process.env.TEST_SEED ?? 19), numRuns: Number(process.env.TEST_RUNS ?? 200) },
    ));

  for (const keys of [
    ['B', 'a', 'key10', 'key2', 'z'],
    ['DB_HOST', 'DBA', 'key2', 'key9', 'key10'],
    ['alpha', 'Beta', 'gamma', 'Omega', 'zeta'],
  ]) {
    it(`gives sorted keys back in their order, whichever are binary: ${keys}`, () => {
      for (let mask = 0; mask < 2 ** keys.length; mask++) {
        const data = Object.fromEntries(keys.map((key, index) => [key, (mask >> index) & 1 ? BINARY : 'YQ==']));
        const json = JSON.stringify({ data, kind: 'Secret' }, null, '\t');
        for (const text of [secret('data: # all', ...entries(data)), json])
          assert.equal(moved(moved(text, 'stringData'), 'data'), text);
      }
    });
  }

  it('leaves text that holds a placeholder, in either direction, and moves the rest', () => {
    const held = ['${X}', '{{ x }}', 'db://u:${PASS}@host', 'a\n{{ x }}\n', '$(X)', 'u:$PASS@h', '<your key>'];
    for (const value of held) {
      const encoded = secret('data:', `  a: ${base64(value)}`, '  b: Yg==');
      assert.equal(moved(encoded, 'stringData'), secret('data:', `  a: ${base64(value)}`, 'stringData:', '  b: b'));
      assert.deepEqual(reasons(encoded, 'stringData'), { a: 'decodes-to-placeholder' });
      assert.deepEqual(reasons(secret('stringData:', `  a: ${JSON.stringify(value)}`), 'data'), { a: 'placeholder' });
    }
    for (const value of ['Pa$SW0rd', '$2a$10$N9QO', '{"a":{"b":1}}', '<a>b</a>'])
      assert.deepEqual(reasons(secret('stringData:', `  a: ${JSON.stringify(value)}`), 'data'), {});
  });

  it('keeps the comments of an entry that is replaced, and says that it was', () => {
    const text = secret('data:', '  # old', '  a: YQ== # was', 'stringData:', '  # new', '  a: b # is');
    assert.equal(moved(text, 'data'), secret('data:', '  # old', '  # was', '  # new', '  a: Yg== # is'));
    assert.deepEqual(moveSecretValues(text, 'data').replaced, ['a']);
  });

  it('replaces no entry that an alias may refer to', () =>
    assert.deepEqual(reasons(secret('data:', '  a: &a YQ==', 'stringData:', '  a: b'), 'data'), { a: 'anchor' }));

  it('moves between a field in braces and one without', () => {
    const text = secret('data: {a: YQ==}', 'stringData:', '  b: what?');
    assert.equal(moved(text, 'data'), secret('data: {a: YQ==, b: d2hhdD8=}'));
    assert.equal(moved(text, 'stringData'), secret('stringData:', '  a: a', '  b: what?'));
    assert.equal(moved(secret('data: {b: d2hhdD8=}'), 'stringData'), secret('stringData: {b: "what?"}'));
  });

  describe('a block scalar', () => {
    it('is not written where the missing end of the file’s last line would be part of it', () => {
      const end = (value) => moved(secret('data:', `  a: ${base64(value)}`).trimEnd(), 'stringData').split('a: ')[1];
      assert.deepEqual([end('x\ny\n'), end('x\ny')], ['"x\\ny\\n"', '|-\n    x\n    y']);
    });

    it('stays, and stays last, where it ends a file with no final line end', () => {
      const open = 'stringData:\n  b: |\n    x\n    y';
      const text = `kind: Secret\n${open.replace('\n', '\n  z: z\n')}`;
      assert.deepEqual(reasons(text, 'data'), { b: 'no-final-line-end' });
      assert.equal(moved(text, 'data'), `kind: Secret\ndata:\n  z: eg==\n${open}`);
      assert.equal(moved(moved(text, 'data'), 'stringData'), text);
    });

    it('keeps its last line end when the text below it leaves', () => {
      const held = 'stringData:\n  a: |\n    ${X}\n';
      assert.equal(
        moved(`${secret('data:', '  b: Yg==')}${held}  c: c`, 'data'),
        secret('data:', '  b: Yg==', '  c: Yw==') + held,
      );
      const other = 'note: |\n  x\n';
      assert.equal(
        moved(`${secret('data:', '  b: Yg==')}${other}stringData:\n  c: c`, 'data'),
        secret('data:', '  b: Yg==', '  c: Yw==') + other,
      );
    });
  });

  it('leaves a merge key, and each key that it brings in too', () => {
    const top = ['base: &base {a: one}', 'more: &more {<<: *base, b: two}', 'stringData:', '  <<: [*more]', '  a: own'];
    const text = secret(...top, '  c: c');
    assert.equal(moved(text, 'data'), secret(...top, 'data:', '  c: Yw=='));
    assert.deepEqual(reasons(text, 'data'), { '<<': 'merge-key', a: 'merge-key' });
    assert.deepEqual(reasons(secret(...top, 'data:', '  b: Yg=='), 'stringData'), { b: 'merge-key' });
    assert.deepEqual(reasons(secret('stringData:', '  $patch: delete'), 'data'), { $patch: 'merge-key' });
  });

  it('refuses a Secret that is merged into another, or takes a field from one, but not the next', () => {
    const shared = 'items:\n- &s\n  kind: Secret\n  data: {a: YQ==}\n- <<: *s\n  kind: Secret\n  data: {b: Yg==}\n';
    const text = `${shared}- kind: Secret\n  data: {c: Yw==}\n`;
    for (const pointed of ['data: {a', 'data: {b', 'items'])
      assert.throws(() => moveSecretValues(text, 'stringData', text.indexOf(pointed)), /an anchor shares/);
    assert.deepEqual(moveSecretValues(text, 'stringData', text.indexOf('data: {c')).moved, ['c']);
  });

  it('refuses a field that holds a template or a comment of JSONC', () => {
    for (const text of [
      secret('data: ${ALL}', 'stringData:', '  a: a'),
      secret('data: {{ toYaml .Values }}', 'stringData:', '  a: a'),
      '{"kind": "Secret", "stringData": {"a": "a",\n // why\n "b": "b"}}',
    ])
      assert.throws(() => moved(text, 'data'), /other text where keys and values belong/);
  });

  it('escapes U+2028 and U+2029, and leaves in Base64 the controls that Kustomize loses', () => {
    const holding = (value) => secret('data:', `  a: ${base64(value)}`);
    assert.equal(moved(holding('x\u2028y\n\u2029'), 'stringData'), secret('stringData:', '  a: "x\\u2028y\\n\\u2029"'));
    for (const character of '\x7f\x85\x9f\uffff')
      assert.deepEqual(reasons(holding(`x${character}y`), 'stringData'), { a: 'control-character' });
  });

  it('does not guess at a character that only some YAML parsers read as a line break', () => {
    for (const character of '\x85\u2028\u2029') {
      const value = `x${character}y`;
      assert.deepEqual(reasons(secret('stringData:', `  a: "${value}"`, '  b: b'), 'data'), {
        a: 'unusual-line-break',
      });
      assert.throws(
        () => moved(secret('stringData:', `  a: a # x${character}  b: b`), 'data'),
        /reads as a line break/,
      );
      const json = JSON.stringify({ kind: 'Secret', stringData: { a: value } });
      assert.deepEqual(JSON.parse(moved(json, 'data')).data, { a: base64(value) });
    }
  });

  it('quotes what Kubernetes reads as a number', () => {
    for (const value of ['1e1_0', '0_x1F', '1_e1', '1e_+1', '+_1', '0b-1', '.5e1_0'])
      assert.equal(
        moved(secret('data:', `  a: ${base64(value)}`), 'stringData'),
        secret('stringData:', `  a: "${value}"`),
      );
  });

  it('says what stayed and why, and names no value', () => {
    const values = { a: 'YQ==', b: BINARY, c: BINARY, e: 'Pz8_', f: '{{ .Values.f }}', g: '', h: 'aA==' };
    const text = secret('data:', ...entries(values), 'stringData:', '  h: h');
    assert.equal(
      describeMove(moveSecretValues(text, 'stringData'), 'stringData'),
      'Moved 1 value to stringData. Still in data: "b", "c" (binary, not text); ' +
        '"e" (not standard Base64); "f" (a placeholder that another tool fills in); "g" (no text to move); ' +
        '"h" (stringData has the same key, and that one counts).',
    );
    const half = '{"kind": "Secret", "stringData": {"a": "\\ud83d"}}';
    assert.equal(
      describeMove(moveSecretValues(half, 'data'), 'data'),
      'Nothing was moved. Still in stringData: "a" (no text to move).',
    );
  });
});
