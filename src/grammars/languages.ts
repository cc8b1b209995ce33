// A row for each language that the code lexer reads: its comments, its quotes, and its ways of joining literals.

/** One kind of string literal. Patterns are sticky regular expressions. */
export interface Literal {
  /** Starts at its first character that is no letter. */
  open: RegExp;
  /** Its closing quote, or the pattern of one that repeats a word from the opening. */
  close: string | ((word: string) => string);
  /** The character that escapes another. A quote stands for itself where it is doubled. */
  escape?: '\\' | '`' | 'doubled';
  hasLines?: boolean;
  /** The type of the document inside it. */
  holds?: string;
  /** What starts code inside it, up to the matching bracket. */
  insert?: '${' | '$(' | '#{';
  /** What else has to be escaped in it, and how, if not by a backslash. */
  special?: [RegExp, string?];
}

export interface Language {
  names: string;
  /** The characters that can start a comment or a literal. */
  starts: string;
  /** Matches the start of a comment that ends with its line, or a whole token that holds no value. */
  lineComment?: RegExp;
  skipped?: RegExp;
  /** A comment's start, and its last character. */
  blockComment?: [RegExp, RegExp];
  literals: Literal[];
  /** The operators that join two literals. */
  sums?: string[];
  /** What may stand between two literals that are one without an operator. */
  adjacency?: RegExp;
  /** Set where lists and variables are joined by calls, such as `join` and `append`. */
  hasCalls?: boolean;
  /** Opens a list of words without quotes, and ends with its bracket: KEYS=(   %w[   qw( */
  wordList?: RegExp;
  /** Set where a word outside all quotes is a string too, as in a shell. */
  hasBareWords?: boolean;
}

const DOUBLE: Literal = { open: /"/y, close: '"', escape: '\\' };
const SINGLE: Literal = { open: /'/y, close: "'", escape: '\\' };
const TRIPLE_DOUBLE: Literal = { open: /"""/y, close: '"""', escape: '\\', hasLines: true };
const TRIPLE_SINGLE: Literal = { open: /'''/y, close: "'''", escape: '\\', hasLines: true };
const RAW_SINGLE: Literal = { open: /'/y, close: "'", hasLines: true };
const DOUBLED_SINGLE: Literal = { ...RAW_SINGLE, escape: 'doubled' };
const WITH_VARIABLES: Literal = { ...DOUBLE, hasLines: true, special: [/\$/g] };

/** <<'END' and the rest of that line, up to a line that holds END */
const HERE_DOCUMENT: Literal = {
  open: /(?<!<)<<<?[-~]? ?\\?(?:["']|(?=[A-Z_]|eo[a-z]\b))([A-Za-z_][\w-]{0,60})[^\r\n]{0,400}(?=[\r\n])/y,
  close: (word) => String.raw`[\r\n]{1,3}[ \t]{0,80}${word}(?![\w+/=-])`,
  hasLines: true,
};

/** Variables are put into a here-document, unless its word is in quotes of the kind that `verbatim` matches. */
const hereDocuments = (verbatim: string, special: Literal['special']): Literal[] => [
  { ...HERE_DOCUMENT, open: new RegExp(`(?=<+[-~]? ?${verbatim})${HERE_DOCUMENT.open.source}`, 'y') },
  { ...HERE_DOCUMENT, special },
];
const IN_HCL: Literal['special'] = [/[$%](?=\{)/g, '$&$&'];

/** The rows that pg_dump lists after COPY … FROM stdin; */
const COPIED_ROWS: Literal = {
  open: /;(?<=FROM stdin;)/y,
  close: () => String.raw`[\r\n]{1,3}\\\.`,
  hasLines: true,
  holds: 'tsv',
};

/** 'a' and '\n', but not Rust's 'static or the 1'000 of C++ */
const CHARACTER = /'(?:[^\\\r\n]\uffff*|\\.[^'\r\n]{0,8})'/y;
/** A slash starts a regular expression where no operand stands before it: match(/["']/) */
const PATTERN =
  /(?<=(?:[(,=:[!&|?{;~\n]|=>|return|case)[ \t]{0,40})\/(?:[^\\/[\r\n]|\\.|\[(?:[^\\\]\r\n]|\\.){0,200}\]){1,400}\//y;
/** After a space or at a line's start, unlike $# and ${#list} */
const HASH = /(?<!\S)#/y;
const REST_OF_WORD = String.raw`(?:[\w+/=-]{900}|[\w+/=-]{0,900}(?:[\s;|&)<>]|$))`;
const ANY_SPACE = /^[^]*$/;

const C_COMMENTS = { lineComment: /\/\//y, blockComment: [/\/\*/y, /(?<=\*)\//g] as [RegExp, RegExp] };
const LIKE_C = { ...C_COMMENTS, starts: `"'/`, skipped: CHARACTER, sums: ['+'], hasCalls: true };
const LIKE_GROOVY: Omit<Language, 'names'> = {
  ...LIKE_C,
  skipped: undefined,
  literals: [TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE].map((literal) => ({ ...literal, special: [/\$/g] })),
};

/** Python's prefixes: b"…" holds only ASCII, and f"…" has code in braces. */
const pythonLiterals = (): Literal[] =>
  [TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE].flatMap((literal): Literal[] => [
    {
      ...literal,
      open: new RegExp(String.raw`(?<=\b(?:[bB][rR]?|[rR][bB]))${literal.open.source}`, 'y'),
      special: [/[^\0-~]/gu, 'bytes'],
    },
    {
      ...literal,
      open: new RegExp(String.raw`(?<=\b(?:[fF][rR]?|[rR][fF]))${literal.open.source}`, 'y'),
      special: [/[{}]/g, '$&$&'],
    },
    literal,
  ]);

export const LANGUAGES: Language[] = [
  {
    ...LIKE_C,
    names: 'javascript js mjs cjs jsx javascriptreact typescript ts mts cts tsx typescriptreact',
    starts: '"\'`/',
    skipped: PATTERN,
    literals: [
      // It may be an attribute in JSX, where a backslash escapes nothing.
      { ...DOUBLE, open: /(?<=\s[\w-]{1,40}=)"/y, special: [/\\"/g, '\\x22'] },
      DOUBLE,
      SINGLE,
      { open: /`/y, close: '`', escape: '\\', hasLines: true, insert: '${', special: [/\$/g] },
    ],
  },
  {
    names: 'python py pyi pyw bzl',
    starts: `"'#`,
    lineComment: /#/y,
    literals: pythonLiterals(),
    sums: ['+'],
    adjacency: ANY_SPACE,
    hasCalls: true,
  },
  {
    ...LIKE_C,
    names: 'c h cpp cc cxx hpp hh ino objective-c objective-cpp mm',
    literals: [{ open: /(?<=R)"(\w{0,16})\(/y, close: (word) => String.raw`\)${word}"`, hasLines: true }, DOUBLE],
    sums: ['+', '<<'],
    adjacency: ANY_SPACE,
  },
  { ...LIKE_C, names: 'java swift scala', literals: [TRIPLE_DOUBLE, DOUBLE] },
  {
    ...LIKE_C,
    names: 'kotlin kt kts',
    literals: [
      { ...TRIPLE_DOUBLE, escape: undefined },
      { ...DOUBLE, insert: '${', special: [/\$/g] },
    ],
  },
  { ...LIKE_GROOVY, names: 'groovy gradle' },
  { ...LIKE_GROOVY, names: 'dart', adjacency: ANY_SPACE },
  {
    ...LIKE_C,
    names: 'csharp cs',
    literals: [
      { ...TRIPLE_DOUBLE, escape: undefined },
      { open: /(?<=@\$?)"/y, close: '"', escape: 'doubled', hasLines: true },
      DOUBLE,
    ],
  },
  { ...LIKE_C, names: 'go', starts: '"\'`/', literals: [DOUBLE, { open: /`/y, close: '`', hasLines: true }] },
  {
    ...LIKE_C,
    names: 'rust rs',
    literals: [
      { open: /(?<=\bb?r(#{0,8}))"/y, close: (hashes) => `"${hashes}`, hasLines: true },
      { ...DOUBLE, hasLines: true },
    ],
  },
  {
    names: 'ruby rb rake gemspec gemfile rakefile vagrantfile',
    starts: `"'#/<%`,
    lineComment: /#/y,
    // list << ITEM
    skipped: new RegExp(`${PATTERN.source}|<< `, 'y'),
    wordList: /%[wW][[({]/y,
    literals: [
      ...hereDocuments("'", [/\\|#(?=[{$@])/g]),
      { ...DOUBLE, hasLines: true, insert: '#{', special: [/#/g] },
      SINGLE,
    ],
    sums: ['+', '<<'],
    adjacency: /^(?: |\\\r?\n)*$/,
    hasCalls: true,
  },
  {
    ...LIKE_C,
    names: 'php perl pl pm',
    starts: `"'#/<([`,
    lineComment: /\/\/|(?<!\S)#/y,
    skipped: PATTERN,
    wordList: /(?<=\bqw ?)[[(]/y,
    literals: [...hereDocuments("'", [/[\\$]/g]), WITH_VARIABLES, { ...SINGLE, hasLines: true }],
    sums: ['.'],
  },
  {
    names: 'shell shellscript sh bash zsh ksh bats bashrc zshrc dockerfile',
    starts: `"'#<\\=`,
    lineComment: HASH,
    skipped: /\\[^]|<<</y,
    wordList: /=\((?!\()/y,
    hasBareWords: true,
    literals: [
      ...hereDocuments(String.raw`["'\\]`, [/[\\$`]/g]),
      { ...WITH_VARIABLES, insert: '$(', special: [/[$`]/g] },
      { ...SINGLE, open: /(?<=\$)'/y, hasLines: true },
      { ...RAW_SINGLE, special: [/'/g, String.raw`'\''`] },
      // KEY=word
      {
        open: new RegExp(String.raw`(?<=(?:^|[\s\uffff])[A-Za-z_]\w{0,80})=(?=[\w+/]{4}${REST_OF_WORD})`, 'y'),
        close: '',
      },
      // A long argument. At a line's start it would be a command, so lines of digits there are left as a block.
      {
        open: new RegExp(
          String.raw`[ \t](?<=(?:\S|[ \t]\\\r?\n)[ \t]{1,80})(?=[\w+/]{20}(?![\w+/]{0,80}=[^\s=;])${REST_OF_WORD})`,
          'y',
        ),
        close: '',
      },
    ],
    adjacency: /^\\\r?\n$/,
    hasCalls: true,
  },
  {
    names: 'powershell ps1 psm1 psd1',
    starts: `"'#<@`,
    lineComment: /#/y,
    blockComment: [/<#/y, /(?<=#)>/g],
    literals: [
      { open: /@(["'])(?=[ \t]{0,80}[\r\n])/y, close: (quote) => String.raw`[\r\n]{1,3}${quote}@`, hasLines: true },
      { ...WITH_VARIABLES, escape: '`' },
      DOUBLED_SINGLE,
    ],
    sums: ['+'],
    hasCalls: true,
  },
  {
    names: 'sql psql pgsql mysql plsql',
    starts: `"'/;-`,
    ...C_COMMENTS,
    lineComment: /--/y,
    literals: [COPIED_ROWS, DOUBLED_SINGLE, { ...DOUBLE, escape: 'doubled' }],
    sums: ['||', '+'],
    adjacency: /[\r\n]/,
    hasCalls: true,
  },
  {
    names: 'lua',
    starts: `"'[-`,
    lineComment: /--(?!\[=*\[)/y,
    literals: [{ open: /\[(={0,8})\[/y, close: (signs) => String.raw`\]${signs}\]`, hasLines: true }, DOUBLE, SINGLE],
    sums: ['..'],
    hasCalls: true,
  },
  {
    names: 'vb vbs bas',
    starts: `"'`,
    lineComment: /'/y,
    literals: [{ ...DOUBLE, escape: 'doubled' }],
    sums: ['&', '+'],
    hasCalls: true,
  },
  {
    names: 'toml',
    starts: `"'#`,
    lineComment: /#/y,
    literals: [TRIPLE_DOUBLE, { ...TRIPLE_SINGLE, escape: undefined }, DOUBLE, { open: /'/y, close: "'" }],
  },
  {
    ...C_COMMENTS,
    names: 'terraform tf tfvars hcl',
    starts: '"#/<',
    lineComment: /#|\/\//y,
    literals: [
      { ...HERE_DOCUMENT, special: IN_HCL },
      { ...DOUBLE, insert: '${', special: IN_HCL },
    ],
    hasCalls: true,
  },
  {
    ...C_COMMENTS,
    names: 'css scss less sass',
    starts: `"'/(`,
    lineComment: /(?<!\S)\/\/ /y,
    // url(data:image/png;base64,…)
    literals: [{ open: /(?<=url)\((?!\s{0,80}["'])/iy, close: ')', hasLines: true }, DOUBLE, SINGLE],
  },
];
