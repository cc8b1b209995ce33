const assert = require('node:assert/strict');
const fs = require('node:fs');
const { collect } = require('../../../src/codec/chunks');
const { Arrivals } = require('../../../src/io/arrivals');
const { listPayloads } = require('../../../src/io/list-payloads');
const { Cutter } = require('../../../src/io/pipe-cutter');
const { Random } = require('../../fuzz/random');
const { sourceOf } = require('../../reading');
const { base64, png, seededBytes, wrapped } = require('../../samples');
const { DOCUMENTS } = require('../../spellings');
const { WRITERS } = require('../../spellings/neighbours');
const { until } = require('../../until');
const { cli, folderForEachTest, itIf, MIB, onPosix, shell, startCli } = require('../codec/support');

async function listed(text, batches, linesBefore = 0) {
  const all = [];
  for await (const batch of listPayloads(text, batches))
    for (const { line, column, kind, bytes, damaged } of batch)
      all.push([linesBefore + line, column, kind, bytes, damaged]);
  return all;
}

/** Reads as if the pipe paused after each piece. */
async function withPauses(pieces) {
  const pipe = new Arrivals(
    (async function* () {
      for (const piece of pieces) yield Buffer.from(piece);
    })(),
  );
  const cutter = new Cutter(pipe, {}, {});
  const read = { payloads: [], text: '', splits: 0, mostHeld: 0 };
  while (!pipe.ended) {
    await pipe.awaitMore();
    read.mostHeld = Math.max(read.mostHeld, pipe.held.length);
    const part = await cutter.next(pipe.held.length);
    if (!part) continue;
    read.payloads = read.payloads.concat(await listed(part.text, part.batches, part.linesBefore));
    read.text += Buffer.from(await collect(part.bytes.read())).toString();
    if (part.followsSplit) read.splits++;
  }
  return read;
}

async function checkSameAsFile(text, pieces = text.split(/(?<=\n)/)) {
  const expected = await listed(await sourceOf(Buffer.from(text)));
  const read = await withPauses(pieces);
  assert.deepEqual([read.payloads, read.splits], [expected, 0], text.slice(0, 2000));
  assert.ok(read.text === text);
  return read;
}

const message = (number) => `The message with the number ${number}`;
const logLine = (number) => `12:00:01 INFO body=${base64(message(number))}\n`;

describe('a pipe that pauses after each line', () => {
  const image = base64(png(12, 12, 'noise'));
  for (const { name, spell } of DOCUMENTS)
    it(`reads as a file does: ${name}`, async () =>
      assert.equal((await checkSameAsFile(spell(image))).payloads.length > 0, true));

  for (const [place, writer] of WRITERS.entries()) {
    it(`reads as a file does: ${writer.name}`, async () => {
      const random = new Random(place);
      const values = [1, 2].map((number) => {
        const digits = base64(`${message(number)}. `.repeat(6 + random.below(9)));
        return { digits, lines: wrapped(digits, 76).split('\n') };
      });
      let names = 0;
      await checkSameAsFile(writer.write({ values, name: () => `KEY_${names++}`, random, width: 76 }));
    });
  }

  it('waits for a Secret’s kind, and for a field that declares a value', async () => {
    const secret = 'apiVersion: v1\ndata:\n  a: YWJj\n  b: ZGVm\nkind: Secret\n';
    assert.equal((await checkSameAsFile(secret)).payloads.length, 2);
    assert.equal((await checkSameAsFile('{\n"content": "YWJj",\n"encoding": "base64"\n}\n')).payloads.length, 1);
  });

  it('waits for the rest of a value that is wrapped at a usual width, behind a prefix', async () => {
    for (const width of [64, 70, 72, 76]) await checkSameAsFile(`12:00 body=${wrapped(image, width)}\nThe end.\n`);
  });

  it('says so where it has parted lines that a file would join', async () => {
    const lines = [1, 2, 3].map((number) => `${base64(`${message(number)}.`)}\n`);
    const { payloads, splits } = await withPauses(lines);
    assert.deepEqual(
      [payloads.map(([line, , , bytes]) => [line, bytes]), splits],
      [
        [
          [1, 30],
          [2, 30],
          [3, 30],
        ],
        2,
      ],
    );
  });
});

describe('a long pipe', () => {
  const RECORDS = {
    'a log': logLine,
    'JSON lines': (number) => `{"id": ${number}, "note": "é", "body": "${base64(message(number))}"}\n`,
    'one JSON document': (number) => `${number ? ',' : '['}\n {\n  "content": "YWJj",\n  "encoding": "base64"\n }`,
    Secrets: (number) => `---\napiVersion: v1\ndata:\n  a: ${base64(`n${number}`)}\nkind: Secret\n`,
    'wrapped blocks': (number) => `Block ${number}:\n${wrapped(base64(`${message(number)}. `.repeat(9)), 76)}\n\n`,
  };
  for (const [name, record] of Object.entries(RECORDS)) {
    it(`is read as a file is, and held only in part: ${name}`, async () => {
      let text = '';
      let count = 0;
      while (text.length < 0.7 * MIB) text += record(count++);
      const { payloads, mostHeld } = await checkSameAsFile(text, text.match(/[^]{1,100003}/g));
      assert.equal(payloads.length, count);
      assert.ok(mostHeld < 0.4 * MIB, String(mostHeld));
    });
  }
});

describe('the command line in a pipe', () => {
  const { at, put, names } = folderForEachTest();
  const CALLS = [
    [['decode', '--lines'], (number) => `${base64(message(number))}\n`, message],
    [['encode', '--lines'], (number) => `${message(number)}\n`, (number) => base64(message(number))],
    [['reveal'], logLine, (number) => `INFO body=${message(number)}\n`],
    [['grep', 'number'], logLine, (number) => `<stdin>:${number}:20: ${message(number)}\n`],
    [['scan'], logLine, (number) => `<stdin>:${number}:20: bare`],
    [['scan', '--json'], (number) => `{"body": "${base64(message(number))}"}\n`, (number) => `{"line":${number},`],
  ];
  for (const [args, line, expected] of CALLS) {
    it(`answers each line before the next comes: ${args.join(' ')}`, async () => {
      const { child, ended } = startCli(args);
      let printed = '';
      child.stdout.on('data', (chunk) => (printed += chunk));
      for (const number of [1, 2, 3]) {
        child.stdin.write(line(number));
        await until(() => printed.includes(expected(number)), `line ${number}`);
      }
      child.stdin.end();
      const { status, stdout, stderr } = await ended;
      assert.deepEqual([status, stdout.split('\n').length, stderr], [0, 4, '']);
    });
  }

  itIf(onPosix)('ends well when the reader of an endless pipe has enough', async () => {
    for (const call of ['scan', 'reveal', 'grep number']) {
      const script = `yes '${logLine(1).trim()}' | { lens ${call}; echo $? >&2; } | head -n 1`;
      const { stdout, stderr } = await shell(script, at());
      assert.deepEqual([stdout.split('\n').length, stderr.replace(/^yes: .*\n/m, '')], [2, '0\n']);
    }
  });

  it('extracts every file, though nobody reads their names', async () => {
    const { child, ended } = startCli(['extract', put('a.log', [1, 2, 3].map(logLine).join('')), '-o', at('out')]);
    child.stdout.destroy();
    assert.deepEqual([(await ended).status, fs.readdirSync(at('out')).length], [0, 3]);
  });

  it('goes on after a value that outgrows memory', async () => {
    const input = `${logLine(1).repeat(30_000)}body=${base64(`needle\n${'a line\n'.repeat(3 * MIB)}`)}\n${logLine(2)}`;
    const { stdout } = await cli(['grep', 'needle|2'], input);
    assert.equal(stdout, `<stdin>:30001:6: needle\n<stdin>:30002:20: ${message(2)}\n`);
  });

  itIf(onPosix)('leaves nothing in the temporary folder, even when it is killed', async () => {
    const input = base64(seededBytes(3 * MIB)).repeat(10);
    for (const [signal, ...args] of [
      ['SIGINT', 'scan'],
      ['SIGKILL', 'grep', 'a'],
    ]) {
      const { child, ended } = startCli(args, { env: { ...process.env, TMPDIR: at() } });
      await new Promise((resolve) => child.stdin.write(input, resolve));
      child.kill(signal);
      assert.deepEqual([(await ended).signal, names()], [signal, []]);
    }
  });
});
