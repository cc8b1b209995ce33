// Everything that the command line says goes to standard error, with no raw control character in it.
import type { Wording } from '../codec/advice';
import type { Base64Error, ErrorCode } from '../codec/errors';
import { formatSize } from '../codec/limits';
import type { Note } from '../codec/notes';
import { printable } from '../content/names';
import type { Progress } from '../platform/input';
import type { Place } from '../text/source';

const PROGRESS_INTERVAL_MS = 250;
const CLEAR_LINE = '\r\x1b[K';

let progressShown = false;
let lastProgress = Date.now();

export function showProgress({ done, total }: Progress): void {
  if (Date.now() - lastProgress < PROGRESS_INTERVAL_MS || !process.stderr.isTTY) return;
  lastProgress = Date.now();
  progressShown = true;
  process.stderr.write(`${CLEAR_LINE}${formatSize(done)}${total ? ` of ${formatSize(total)}` : ''}`);
}

export function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

export function say(line: string): void {
  clearProgress();
  // With nowhere to complain to, the job still goes on.
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => undefined);
  process.stderr.write(`${printable(line)}\n`);
}

export function placeIn(name: string, { line, column }: Partial<Place>): string {
  return line === undefined ? name : `${name}:${line}:${column}`;
}

export function sayNotes(where: string, notes: Note[]): void {
  for (const { message } of notes) say(`${where}: note: ${message}`);
}

const WORDING: Wording = {
  'skip-foreign': 'Correct it, or pass --policy mime to skip such characters.',
  lenient: '--policy lenient accepts it.',
  extract: 'Choose one with --name NAME or --at LINE:COLUMN, or save them all with: base64-lens extract FILE -o DIR',
  choose: 'Choose one with --at LINE:COLUMN.',
  'guessed-end':
    'If that is right, pass --force. If the file has a type that says where values end, name it with --type.',
  'line-by-line': 'Pass --lines to decode them line by line.',
  unpack: 'Pass --unpack, or write it to a file with -o.',
  'try-bcrypt': 'The text fits --alphabet bcrypt.',
  'try-imap': 'The text fits --alphabet imap.',
  'try-cloudfront': 'The text fits --alphabet cloudfront.',
  'unpack-all': 'Pass --unpack-all, or write it to a file with -o.',
  'without-unpacking': 'Leave out --unpack to get it as it is.',
  save: 'Write it to a file with -o, or pass --hex.',
  charset: 'If it is text in another charset, name that with --charset.',
};

/** These name their own file, or need none. */
const NOT_ABOUT_THE_INPUT: ErrorCode[] = [
  'invalid-option',
  'unknown-charset',
  'cancelled',
  'target-exists',
  'target-busy',
  'same-file',
  'not-found',
  'is-folder',
  'no-permission',
  'no-space',
  'closed-pipe',
  'source-changed',
  'read-only',
  'io',
];

export function sayError(name: string, error: Base64Error): void {
  const where = NOT_ABOUT_THE_INPUT.includes(error.code) ? 'base64-lens' : placeIn(name, error);
  say(`${where}: ${error.worded(WORDING)}${error.code === 'invalid-option' ? ' See base64-lens --help.' : ''}`);
}
