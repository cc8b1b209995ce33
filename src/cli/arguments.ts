import { parseArgs } from 'node:util';
import { Base64Error } from '../codec/errors';
import { checkChoice } from '../codec/options';
import { checkType } from '../grammars';
import { placeFrom } from '../locate/chosen';

export const USAGE = `Usage:
  base64-lens encode  [FILE|-] [-o OUT] [--alphabet NAME] [--base 16|32|58|64] [-w|--wrap N] [--eol lf|crlf|cr]
                      [--no-padding] [--gzip] [--data-uri] [--hex] [--charset NAME] [--lines]
  base64-lens decode  [FILE|-] [-o OUT] [--alphabet NAME] [--base 16|32|58|64] [--policy lenient|strict|mime]
                      [--no-padding] [--unpack|--unpack-all] [--hex] [--text] [--charset NAME] [--lines]
                      [--name NAME] [--at LINE:COLUMN]
  base64-lens -d [-i] [FILE]   decode, as in GNU base64; -i is --policy mime; -D is -d, as on macOS
  base64-lens replace FILE (--name NAME | --at LINE:COLUMN) --with FILE|- [-o OUT | --in-place] [--force]
  base64-lens scan    [PATH...|-] [-o OUT] [--json]
  base64-lens grep    PATTERN [PATH...|-] [-o OUT] [-i] [-F] [--json]
  base64-lens reveal  [FILE|-] [-o OUT]
  base64-lens inspect [FILE|-] [-o OUT] [--as READING] [--key FILE] [--json] [--name NAME] [--at LINE:COLUMN]
  base64-lens extract FILE -o DIR [--unpack|--unpack-all]

  scan lists the payloads in documents, grep searches inside them, reveal prints a document with its
  payloads decoded, and extract saves each as a file. A folder is walked, less .git and what git ignores.
  inspect says what one payload holds: a certificate, a key, a token, an archive, CBOR and so on.
  replace puts other content into one value, in the same layers and wrapping, and changes nothing else.

  -o, --output   where the data goes; a file is replaced only once it is whole; - is standard output, raw
  --type         the document's type, for a pipe or a name that misleads: json, yaml, xml, csv, tsv, env, ini,
                 diff, markdown, text, or a language such as python; every command but encode takes it
  --name, --at   one value of a document, however short: by its key, element, variable or file name, or by
                 any place inside it
  --with         the new content, as decode --unpack-all would give it; - is standard input
  --in-place     write the result over FILE, once it is whole
  --force        replace a value of several lines even though its end had to be guessed
  -w, --wrap N   end a line after every N characters, and the last line too
  --alphabet     standard, url, ordered, bcrypt, imap, cloudfront; or 64 characters, and a 65th for padding
  --base         another base, in memory
  --no-padding   write no "="; when decoding, expect none
  --gzip         compress before encoding
  --data-uri     write a data URI, with the media type taken from the bytes
  --hex          the plain side is hex digits
  --charset      the plain side is text in this charset
  --text         print the content's text as UTF-8, and refuse binary
  --unpack       also remove gzip, zlib, raw deflate and further Base64 layers
  --unpack-all   those, and zstd, Brotli and percent escapes under a compression
  --as           read the bytes as this, such as cbor, der or float32le
  --key          verify a JWT with the secret, key or certificate in this file
  --policy       lenient (default) takes wrapping off and repairs what is certain; strict takes
                 canonical RFC 4648 only; mime skips characters outside the alphabet
  --lines        each line is a value of its own; empty lines and line ends stay
  --json         print one JSON object for each payload or match
  -i, -F         for grep: ignore case; take PATTERN as text, and not as a JavaScript regular expression
  -h, --help     print this text
  --version      print the version

With no FILE, or with -, standard input is read. Notes and errors go to standard error.
On a terminal, decode prints text only, with control characters spelled out.
Exit status: 0 done, 1 bad input or I/O, 2 wrong call. For grep: 0 found, 1 not found, 2 trouble.
`;

const FLAGS = {
  output: { type: 'string', short: 'o' },
  alphabet: { type: 'string' },
  wrap: { type: 'string', short: 'w' },
  eol: { type: 'string' },
  'no-padding': { type: 'boolean' },
  gzip: { type: 'boolean' },
  'data-uri': { type: 'boolean' },
  hex: { type: 'boolean' },
  charset: { type: 'string' },
  policy: { type: 'string' },
  unpack: { type: 'boolean' },
  text: { type: 'boolean' },
  json: { type: 'boolean' },
  'unpack-all': { type: 'boolean' },
  base: { type: 'string' },
  as: { type: 'string' },
  key: { type: 'string' },
  lines: { type: 'boolean' },
  type: { type: 'string' },
  name: { type: 'string', multiple: true },
  at: { type: 'string' },
  with: { type: 'string' },
  'in-place': { type: 'boolean' },
  force: { type: 'boolean' },
  decode: { type: 'boolean', short: 'd' },
  Decode: { type: 'boolean', short: 'D' },
  'ignore-garbage': { type: 'boolean' },
  'ignore-case': { type: 'boolean', short: 'i' },
  'fixed-strings': { type: 'boolean', short: 'F' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const;

const COMMAND_FLAGS = {
  encode: ['output', 'alphabet', 'wrap', 'eol', 'no-padding', 'gzip', 'data-uri', 'hex', 'charset', 'lines', 'base'],
  decode: [
    'output',
    'alphabet',
    'policy',
    'no-padding',
    'unpack',
    'hex',
    'text',
    'charset',
    'lines',
    'base',
    'unpack-all',
    'type',
    'name',
    'at',
  ],
  scan: ['output', 'json', 'type'],
  grep: ['output', 'json', 'ignore-case', 'fixed-strings', 'type'],
  reveal: ['output', 'type'],
  extract: ['output', 'unpack', 'unpack-all', 'type'],
  inspect: ['output', 'json', 'as', 'key', 'alphabet', 'type', 'name', 'at'],
  replace: ['output', 'type', 'name', 'at', 'with', 'in-place', 'force'],
};

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values'];
export type CommandName = keyof typeof COMMAND_FLAGS;

export type Call = { command: 'help' | 'version' } | CommandCall;

export interface CommandCall {
  command: CommandName;
  /** The first of `paths`. */
  file: string;
  paths: string[];
  pattern?: string;
  flags: Flags;
}

export function wrongCall(message: string): Base64Error {
  return new Base64Error('invalid-option', message);
}

export function parseCall(args: string[]): Call {
  const { values: flags, positionals } = asGnuHasIt(parse(args));
  if (flags.help || positionals[0] === 'help') return { command: 'help' };
  if (flags.version) return { command: 'version' };

  const [name = '', ...paths] = positionals;
  checkChoice('command', name, Object.keys(COMMAND_FLAGS));
  const command = name as CommandName;
  const foreign = Object.keys(flags).find((flag) => !COMMAND_FLAGS[command].includes(flag));
  if (foreign) throw wrongCall(`${command} does not take --${foreign}.`);
  const pattern = command === 'grep' ? paths.shift() : undefined;
  if (command === 'grep' && pattern === undefined) throw wrongCall('grep needs a pattern.');
  if (paths.length > 1 && command !== 'scan' && command !== 'grep') throw wrongCall(`${command} takes one file.`);
  if (paths.length === 0 && command === 'extract') throw wrongCall(`${command} needs a file.`);
  if (flags.lines && Number(flags.wrap ?? 0) !== 0)
    throw wrongCall('--lines keeps each value on its line, so it cannot wrap.');
  if (flags.output === '' || (command === 'extract' && !flags.output))
    throw wrongCall(`${command} needs a path after -o.`);
  if (flags.hex && (flags.text || flags.charset !== undefined))
    throw wrongCall('The plain side can be hex or text, not both.');
  const all = paths.length > 0 ? paths.map((path) => (path === '/dev/stdin' ? '-' : path)) : ['-'];
  checkChoiceOfValue(flags);
  if (command === 'replace') checkReplace(flags, all[0]);
  return { command, file: all[0], paths: all, pattern, flags };
}

function checkChoiceOfValue({ type, name = [], at, lines }: Flags): void {
  checkType(type);
  if (at !== undefined) placeFrom(at);
  if (name.length > 1) throw wrongCall('--name can be given once.');
  if (lines && (name.length > 0 || at !== undefined))
    throw wrongCall('--lines takes every line, so it cannot choose one value.');
}

function checkReplace(flags: Flags, file: string): void {
  if (!flags.name && flags.at === undefined) throw wrongCall('replace needs --name or --at.');
  if (!flags.with) throw wrongCall('replace needs --with FILE, or --with - for standard input.');
  if (file === '-' && ['-', '/dev/stdin'].includes(flags.with))
    throw wrongCall('The document and the content cannot both be standard input.');
  if (flags['in-place'] && (file === '-' || flags.output !== undefined))
    throw wrongCall('--in-place needs a file, and takes no -o.');
}

/** After -d, -i is short for --ignore-garbage. */
function asGnuHasIt(parsed: ReturnType<typeof parse>): ReturnType<typeof parse> {
  const { decode, Decode, 'ignore-case': short, 'ignore-garbage': long, ...values } = parsed.values;
  if (!decode && !Decode) return parsed;
  return {
    values: short || long ? { ...values, policy: 'mime' } : values,
    positionals: ['decode', ...parsed.positionals],
  };
}

function parse(args: string[]): { values: Flags; positionals: string[] } {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    throw wrongCall(`${(error as Error).message.split(/\.\s/)[0]}.`);
  }
}
