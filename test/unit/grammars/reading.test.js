// What a grammar, a margin or a record tells of the values in a document.
const assert = require('node:assert/strict');
const { decoded, found, revealed } = require('../../reading');
const { base64, jwt, png, seededBytes, wrapped } = require('../../samples');
const { pem } = require('../../spellings/parts');

const text = (size, tag = 1) => Buffer.from(`Text ${tag}: ${'some words to fill it, '.repeat(20)}`.slice(0, size));
const [A, B, LONG] = [text(48), text(45, 2), text(200, 3)];
const [a, b] = [A, B].map(base64);
const NOISE = seededBytes(300);
const ENDS_AS_KEY = Buffer.concat([NOISE.subarray(0, 114), Buffer.from('YII=', 'base64')]);
const lines = (content, width = 76) => wrapped(base64(content), width);
const behind = (margin, own) => own.replace(/^(?=.)/gm, margin);
const CLAIMS = [1, 2, 3].map((sub) => JSON.stringify({ sub }));
const TOKENS = CLAIMS.map((claims) => jwt(JSON.parse(claims)));
const BLOCKS = [seededBytes(20, 1), seededBytes(202, 2), seededBytes(10, 3), seededBytes(100, 4)];
const DUMP = BLOCKS.map((block) => lines(block, 64)).join('\n');
const hunk = (name, counts, body) => `--- a/${name}\n+++ b/${name}\n@@ ${counts} @@\n${body}\n`;

/** The file's name, its text, and the contents that it holds. */
const HELD = {
  'the next key of a piped .env': ['', `SECRET=${a}\nKEY=`, [A]],
  'a key below a value in a log': ['', `Started with\nSECRET=${a}\nAPI_KEY=\ndbPassword=`, [A]],
  'a last line that looks like a key': ['', `Dump\n${lines(ENDS_AS_KEY)}`, [ENDS_AS_KEY]],
  'lines and armor pasted into a .env': ['.env', `A=${lines(LONG)}\nB=${pem(base64(NOISE))}KEY=\n`, [LONG, NOISE]],
  'lines pasted into a JSON string': ['a.json', `{"a": "${lines(LONG)}", "b": "${b}"}`, [LONG, B]],
  'armor in triple quotes': ['a.ini', `[a]\nkey = """${pem(base64(NOISE))}"""\nb = ${b}\n`, [NOISE, B]],
  'a token on each line': ['', `${TOKENS.join('\n')}\n`, CLAIMS],
  'a token before a long key': ['', `x\nA=${TOKENS[0]}\nSERVICE_ROLE_KEY_OF_THE_SHOP=\n`, [CLAIMS[0]]],
  'a token in joined literals': ['a.py', `a = (\n  "${TOKENS[0].replaceAll('.', '."\n  "')}"\n)\n`, [CLAIMS[0]]],
  'a list in Lisp': ['a.clj', `(def a ["${a}"\n  "${b}"\n  "${a}"\n  "${b}"])`, [A, B, A, B]],
  'the arguments of a command': ['a.sh', `use ${a} ${b} \\\n  ${a}\necho ${a}\nexit\n`, [A, B, A, A]],
  'a long word that a backslash continues': [
    'a.sh',
    `A=${wrapped(base64(seededBytes(900)), 1000, '\\\n')}\n`,
    [seededBytes(900)],
  ],
  'lines after a script’s end': ['a.sh', `exit\n${lines(LONG)}\n`, [LONG]],
  'lists that are concatenated': [
    'a.js',
    `a = [].concat("${a}", "${b}");\nb = "".concat("${a}", "${b}");`,
    [A, B, A + B],
  ],
  'quoted keys': ['a.reg', `"a"="${a}"\n"b"="${b}"\n`, [A, B]],
  'a list that += extends': ['a.kt', `val a = mutableListOf<String>()\na += "${a}"\na += "${b}"\n`, [A, B]],
  'a list that is joined by line ends': ['a.py', `x = "\\n".join(["${a}", "${b}"])\n`, [A, B]],
  'a shell’s array without quotes': ['a.sh', `KEYS=(\n  ${a} # first\n  ${b}\n  "${a}" ${b}\n)\n`, [A, B, A, B]],
  'a list of words in Ruby': ['a.rb', `KEYS = %w[\n  ${a}\n  ${b}\n].freeze\n`, [A, B]],
  'a list of words in Perl': ['a.pl', `my @keys = qw(\n  ${a}\n  ${b}\n);\n`, [A, B]],
  'a list of words that is joined': ['a.rb', `KEY = %w[\n${lines(seededBytes(9000))}\n].join\n`, [seededBytes(9000)]],
  'a sum over continued lines': ['a.ps1', `$a = '${a}' + \`\n  '${b}'\n`, [A + B]],
  'a CONCAT': ['a.sql', `SELECT CONCAT('${a}',\n '${b}'), concat_ws(',', '${a}', '${b}');`, [A + B, A, B]],
  'two spans of code in Markdown': ['a.md', `\`${a}\`\n\`${b}\`\n`, [A, B]],
  'one column of a COPY': ['a.sql', `COPY a (b) FROM stdin;\n${a}\n${b}\n\\.\n`, [A, B]],
  'a field after an escaped line end': ['A.java', `s = "LOGO:data:text/plain;base64,${a}\\r\\n" +\n  "NOTE:x";`, [A]],
  'a key that starts as a prefix': ['a.yaml', `base64-note: ${a}\n`, [A]],
  'both sides of a conflict': ['.env', `<<<<<<< HEAD\nA=${a}\n=======\nA=${b}\n>>>>>>> other\n`, [A, B]],
  'a conflict between bare lines': ['', `<<<<<<< HEAD\n${a}\n=======\n${b}\n>>>>>>> other\n`, [A, B]],
  'what only looks like a here-document': ['a.rb', `<<<<<<< HEAD\nl << ITEM\nA = %w[\n${a}\n${b}\n]\n`, [A, B]],
  'a Secret that is half typed': ['a.yaml', 'kind: Secret\ndata:\n  ne\n  user: YWJj\n', ['abc']],
  'a Secret in a log line': [
    '',
    '12:00 got {"data":{"a":"YWJj"},"kind":"Secret"} and {"data":{"b":"ZGVm"}}\n',
    ['abc'],
  ],
  'a Secret that ends with its string': [
    'a.go',
    'a := `\ndata:\n  a: YWJj\nkind: Secret\n`\nb := `\ndata:\n  b: ZGVm\n`',
    ['abc'],
  ],

  'padded blocks on adjoining lines': ['a.log', `DUMP START\n${DUMP}\nDUMP END\n`, [Buffer.concat(BLOCKS)]],
  'padded blocks in an element': [
    'a.vtu',
    `<AppendedData encoding="base64">\n_yAAAAA==${base64(NOISE)}\n</AppendedData>`,
    [Buffer.concat([Buffer.from('yAAAAA==', 'base64'), NOISE])],
  ],
  'padded files on adjoining lines': [
    '',
    `${[3, 5].map((size) => base64(png(size, size, 'noise'))).join('\n')}\n`,
    [png(3, 3, 'noise'), png(5, 5, 'noise')],
  ],
  'padded texts on adjoining lines': [
    '',
    `Got\n${base64(text(47))}\n${base64(text(47, 2))}\n`,
    [text(47), text(47, 2)],
  ],

  'a token in colour': ['', `\x1b[1;34mINFO\x1b[0m token=\x1b[1m${TOKENS[0]}\x1b[0m\n`, [CLAIMS[0]]],
  'colours in a JSON log': ['', JSON.stringify({ log: `body=\x1b[32m${a}\x1b[0m\n` }), [A]],
  'lines behind a coloured name': ['', behind('\x1b[36mweb-1  |\x1b[0m ', `${lines(LONG)}\nDone`), [LONG]],
  'armor behind a name': ['', behind('web-1  | ', `key follows\n${pem(base64(NOISE))}Done`), [NOISE]],
  'lines behind syslog': ['', behind('Mar  2 10:00:01 web app[12]: ', `${lines(NOISE, 64)}\nall ok`), [NOISE]],
  'lines behind a logger': [
    '',
    behind('2026-03-01 10:00:01,123 INFO  [main] o.e.Job - ', `Body: ${lines(LONG)}\nDone`),
    [LONG],
  ],
  'lines behind a logger’s name': [
    '',
    behind('2026-03-01 10:00:01,123 - root - INFO - ', `${lines(LONG)}\nDone`),
    [LONG],
  ],
  'lines behind Python’s default': ['', behind('INFO:root:', `${lines(LONG)}\nall ok`), [LONG]],
  'lines behind a step of a build': ['', behind('#8 9.643 ', `${lines(LONG)}\nall ok`), [LONG]],
  'lines behind a serial monitor’s arrow': ['', behind('10:00:01.123 -> ', `${lines(LONG)}\nall ok`), [LONG]],
  'blocks behind a device’s tag': ['', behind('I (812) dump: ', DUMP), [Buffer.concat(BLOCKS)]],
  'a value of its own on each line of a log': [
    '',
    [1, 2, 3].map((tag) => `10:00:0${tag} INFO body: ${base64(text(57, tag))}\n`).join(''),
    [1, 2, 3].map((tag) => text(57, tag)),
  ],
  'psql’s expanded display': [
    '',
    `-[ RECORD 1 ]-\nencode | ${wrapped(base64(LONG), 76, '+\n       | ')}\nnote   | x\n`,
    [LONG],
  ],
  'both sides of a .env’s diff': ['', hunk('.env', '-3,2 +3,2', `-A=${a}\n+A=${b}\n API_KEY=`), [A, B]],
  'two bodies in one armor': [
    '',
    hunk('a.pem', '-1,3 +1,3', ` -----BEGIN A-----\n-${a}\n+${b}\n -----END A-----`),
    [A, B],
  ],

  'short values that are padded text': [
    'a.json',
    '{"a": "aGk=", "b": "cEBzcyMxJA==", "c": "a+b=", "d": "key=", "e": "YWJj"}',
    ['hi', 'p@ss#1$'],
  ],
  'a value that a sibling declares': [
    'a.yaml',
    '- content: aGkK\n  path: YWJj\n  encoding: b64\n- content: YWJj\n',
    ['hi\n'],
  ],
  'a value that a flag declares': [
    'a.json',
    '[{"body": "YWJj", "isBase64Encoded": true}, {"body": "ZGVm", "isBase64Encoded": false}]',
    ['abc'],
  ],
  'a value that an attribute declares': ['a.xml', '<a><b encoding="base64">YWJj</b><b>ZGVm</b></a>', ['abc']],
  'a key that has held a payload': [
    'a.jsonl',
    [a, '////', 'true', 'fooBar12', '2026', 'AAAA'].map((value) => JSON.stringify({ value, other: 'YWJj' })).join('\n'),
    [A, Buffer.alloc(3, 255), Buffer.alloc(3)],
  ],
  'a header after the encoding': [
    '',
    `Content-Transfer-Encoding: base64\nSubject: =?utf-8?Q?hi?=\n\n${a}\n`,
    ['hi', A],
  ],
};

describe('a document holds exactly its values', () => {
  for (const [name, [fileName, own, contents]] of Object.entries(HELD)) {
    it(`with ${name}`, async () => {
      for (const input of [own, Buffer.from(`\ufeff${own.replaceAll('\n', '\r\n')}`)]) {
        const payloads = await found(input, { fileName, cuts: 7 });
        assert.deepEqual(
          payloads.map(({ content, error }) => error ?? content),
          contents.map((content) => Buffer.from(content)),
        );
      }
    });
  }

  it('and refuses one of which a diff shows only some lines', async () => {
    const [first, second, third] = lines(NOISE).split('\n');
    for (const body of [` ${first}\n-${second}\n+${third}\n ${first}`, ` ${first}\n ${second}\n+${third}`]) {
      const payloads = await found(hunk('a.txt', '-7,3 +7,3', body));
      assert.deepEqual(
        payloads.map(({ error }) => error?.code),
        ['truncated'],
      );
    }
  });

  it('and refuses each piece of one that a merge conflict cuts', async () => {
    const own = lines(text(400)).split('\n');
    for (const [fileName, head, margin] of [
      ['a.txt', '', ''],
      ['a.yaml', 'a: |\n', '  '],
    ]) {
      for (const at of [0, 3, own.length - 2]) {
        const part = (...range) => own.slice(...range).map((line) => margin + line);
        const conflict = ['<<<<<<< HEAD', ...part(at, at + 2), '=======', ...part(at, at + 2), '>>>>>>> other'];
        const payloads = await found(head + [...part(0, at), ...conflict, ...part(at + 2)].join('\n'), { fileName });
        assert.deepEqual([...new Set(payloads.map(({ error }) => error?.code))], ['truncated'], `${fileName} ${at}`);
      }
    }
  });

  it('and marks its end as guessed where make may see a list of words', async () => {
    const marks = async (gap) =>
      (await found(`A = ${a}${gap}${b}\n`, { fileName: 'Makefile' })).map(({ isGuessed }) => isGuessed === true);
    assert.deepEqual([await marks(' \\\n  '), await marks('\\\n  ')], [[true], [false]]);
  });

  it('and takes zsh’s mark off', async () => {
    for (const content of [A, text(47)]) assert.deepEqual((await decoded(`${base64(content)}%\n`)).bytes, content);
  });

  it('and still decodes a mail to its body where a header follows the encoding', async () =>
    assert.deepEqual((await decoded(HELD['a header after the encoding'][1])).bytes, A));
});

describe('a name comes from the value’s own record', () => {
  const image = base64(png());
  for (const [what, fileName, own, names] of [
    [
      'a list inside a string',
      'a.json',
      JSON.stringify({ init: `files:\n- content: ${a}\n  path: /a.conf\n- content: ${b}\n  path: /b.sh\n` }),
      ['/a.conf', '/b.sh'],
    ],
    ['a row', 'a.csv', `data,filename\n${a},a.txt\n${b},b.txt\n`, ['a.txt', 'b.txt']],
    [
      'pairs of elements',
      'a.xml',
      `<a><data>${a}</data><name>a.txt</name><data>${b}</data><name>b.txt</name></a>`,
      ['a.txt', 'b.txt'],
    ],
    [
      'an object with none',
      'a.json',
      JSON.stringify([{ name: 'a.txt', meta: {} }, { data: a }, { name: 'c.txt' }]),
      ['data'],
    ],
    ['typed declarations', 'a.ts', `const logo: string = "${a}";\nlet icon: string = '${b}';`, ['logo', 'icon']],
    ['Rust', 'a.rs', `const LOGO: &str = "${a}";\nstatic ICON: &'static [u8] = b"${b}";`, ['LOGO', 'ICON']],
    ['Go', 'a.go', `var logo string = "${a}"\nvar icon = []byte("${b}")`, ['logo', 'icon']],
    ['C', 'a.c', `char logo[65] = "${a}";\n#define ICON "${b}"`, ['logo', 'ICON']],
    ['a value with a prefix', '.env', `APP_KEY=base64:${a}\nOLD_KEY="base64:${b}"`, ['APP_KEY', 'OLD_KEY']],
    [
      'a notebook’s attachment',
      'a.ipynb',
      JSON.stringify({ attachments: { 'quay.png': { 'image/png': image } } }),
      ['quay.png'],
    ],
  ]) {
    it(`in ${what}`, async () =>
      assert.deepEqual(
        (await found(own, { fileName })).map(({ name }) => name),
        names,
      ));
  }
});

describe('the decoded view', () => {
  const value = (own) => base64(`${own}, and some more words`);
  for (const [what, fileName, own, expected] of [
    ['keeps a formula inert', 'a.csv', `a,b\n1,${value('=1+2')}\n`, `a,b\n1,"'=1+2, and some more words"\n`],
    ['keeps a tab in its field', 'a.tsv', `a\tb\n${value('@x\ty')}\t2\n`, "a\tb\n'@x\\ty, and some more words\t2\n"],
    [
      'gives a bare url() quotes',
      'a.css',
      `a{b:url(data:text/plain;base64,${value('(x)')})}`,
      'a{b:url("(x), and some more words")}',
    ],
    ['keeps Python’s bytes ASCII', 'a.py', `a = b'${value('é')}'`, String.raw`a = b'\xc3\xa9, and some more words'`],
    ['keeps an argument one word', 'a.sh', `echo ${value("it's")} | cat`, `echo 'it'\\''s, and some more words' | cat`],
    [
      'keeps a here-document inert',
      'a.sh',
      `cat <<END\n${value('$(a)')}\nEND`,
      'cat <<END\n\\$(a), and some more words\nEND',
    ],
    [
      'leaves a quoted one as it is',
      'a.sh',
      `cat <<'END'\n${value('$(a)')}\nEND`,
      "cat <<'END'\n$(a), and some more words\nEND",
    ],
    ['keeps a cell in its column', 'a.md', `| a | ${value('x|y')} |`, '| a | x\\|y, and some more words |'],
    [
      'keeps an attribute of JSX closed',
      'a.jsx',
      `<A b="${value('"x"')}" />`,
      '<A b="\\x22x\\x22, and some more words" />',
    ],
    [
      'keeps CDATA closed',
      'a.xml',
      `<a><![CDATA[${value(']]>')}]]></a>`,
      '<a><![CDATA[]]]]><![CDATA[>, and some more words]]></a>',
    ],
    ['keeps a list of lines as long', 'a.ipynb', `{"text": ["${a}\\n", "${b}"]}`, `{"text": ["${A}${B}",""]}`],
    [
      'keeps a list of many lines as long',
      'a.ipynb',
      JSON.stringify({ text: lines('x'.repeat(57 * 300)).split(/(?<=\n)/) }),
      JSON.stringify({ text: ['x'.repeat(57 * 300), ...Array(299).fill('')] }),
    ],
    [
      'keeps a hunk as long',
      'a.diff',
      hunk('a.txt', '-0,0 +1,2', behind('+', `${a}\n${b}`)),
      hunk('a.txt', '-0,0 +1,2', `+${A}${B}\n+`),
    ],
    [
      'shows an encoded file name',
      'a.eml',
      'Content-Disposition: attachment; filename="=?utf-8?Q?=C3=A4.txt?="\n',
      'Content-Disposition: attachment; filename="ä.txt"\n',
    ],
  ]) {
    it(what, async () => assert.equal(await revealed(own, fileName), expected));
  }
});
