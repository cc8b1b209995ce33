// Writes bytes as Base64 in the manner of the body that they replace.
import type { Alphabet } from '../codec/alphabets';
import { encodeWhole } from '../codec/encoder';
import { Base64Error } from '../codec/errors';
import { repairNote, unwrapNote, type Note } from '../codec/notes';
import { lastLineOf } from '../text/last-line';
import type { Escaping } from './escapes';
import { linesOf, survey, type Lines, type Style, type Survey } from './style';

/** The body to be replaced, and what is known of it. */
export interface Model {
  body: string;
  lineEnd: string;
  escaping?: Escaping;
  /** The text before it, as far back as its line's start, and the last part of that: its format's prefix. */
  before?: string;
  prefix?: string;
  after?: string;
  /** Set in a URL's path. In a `segment`, a "/" would end it. */
  inPath?: 'segment' | 'path';
  /** The alphabet that the caller named. */
  alphabet?: Alphabet;
  /** Set where its format prescribes the standard alphabet. */
  isStandard?: boolean;
  /** Set where its spaces were "+" signs. */
  lostPlus?: boolean;
  /** Set where every line ends at one column, the first too. */
  isFolded?: boolean;
  /** How its format breaks a value that outgrows one line, given what stands before the value on that line. */
  prescribed?: (lineHead: string) => Lines | undefined;
  /** What earlier texts of this value showed. A short value shows little. */
  earlier?: Style;
}

export interface Written {
  text: string;
  /** Escapes further digits as the body's are. */
  spell?: (digits: string) => string;
  style?: Style;
  notes?: Note[];
}

export function writeBase64(bytes: Uint8Array, model: Model): Written {
  const { body, before = '', prefix = '', earlier, after = '', isStandard, lostPlus, inPath } = model;
  const shown = survey(lostPlus ? body.replace(/ |%20/g, '+') : body, model.escaping ?? {});
  checkJoints(shown);

  const lineHead = lastLineOf(before + shown.lead);
  const style: Style = {
    alphabet: model.alphabet ?? shown.alphabet ?? earlier?.alphabet,
    padding: shown.padding ?? earlier?.padding,
    spellings: { ...earlier?.spellings, ...shown.spellings },
    lines: linesFor(shown, lineHead, model),
    lineHead,
  };
  const alphabet = style.alphabet ?? ((style.padding === false || inPath) && !isStandard ? 'url' : 'standard');
  const digits = encodeWhole(bytes, { alphabet, padding: style.padding ?? alphabet === 'standard' });

  const outside = before.slice(0, before.length - prefix.length).slice(-100);
  const isInUrl =
    /^data%3A/i.test(prefix) || /(?:\?|&(?:amp;)?)[\w.%[\]-]+=$/.test(outside) || isFirstOfForm(outside, after);
  const spellings = completeSpellings(style.spellings, prefix, isInUrl || (lostPlus === true && body.includes('%')));
  if (inPath === 'segment') spellings['/'] ??= '%2F';
  const spell = (line: string): string => line.replace(/[+/=_-]/g, (sign) => spellings[sign] ?? sign);
  const text = shown.lead + cut(digits, style.lines).map(spell).join(style.lines?.gap) + shown.trail;
  return { text, spell, style, notes: isStandard ? [] : guesses(style, alphabet, digits) };
}

/** Request=…&Relay=home */
function isFirstOfForm(before: string, after: string): boolean {
  return /[\w\]]=$/.test(before) && /^&(?:amp;)?[\w.%[\]-]+=/.test(after);
}

/** A value on one line stays on one, since only its own text or its format can prove a line break safe. */
function linesFor(
  shown: Survey,
  lineHead: string,
  { earlier, lineEnd, isFolded, prescribed }: Model,
): Lines | undefined {
  if (earlier?.lines && earlier.lineHead === lineHead && follows(shown, earlier.lines, lineEnd)) return earlier.lines;
  const lines = linesOf(shown, isFolded ? lineHead.length : undefined) ?? prescribed?.(lineHead);
  return shown.runs.length < 2 && lines && (shown.runs[0] ?? 0) > lines.width ? undefined : lines;
}

const COMMENT = /(?:\/\/|#|--) |\/\*/;

/** `"…" + '…'` closes with another quote than it opened with, so its joint can be neither repeated nor dropped. */
function checkJoints({ gaps }: Survey): void {
  const joints = [...new Set(gaps.map(({ spelling }) => spelling))];
  const refuse = (fault: string): never => {
    throw new Base64Error('unencodable', `The value is joined from literals with ${fault} first.`);
  };
  if (joints.some((joint) => new Set(joint.match(/["']|`(?![\r\n])/g)).size > 1))
    refuse('different quotes. Give them all the same quotes');
  if (joints.length > 1 && joints.some((joint) => COMMENT.test(joint))) refuse('comments between them. Move those');
}

/** Whether a text of one or two lines, which shows no width, was laid out by these lines. */
function follows({ runs, gaps }: Survey, { first, width, gap }: Lines, lineEnd: string): boolean {
  if (gap.replace(/\r?\n/g, lineEnd) !== gap || runs.length > 2) return false;
  return runs.length < 2 ? (runs[0] ?? 0) <= first : runs[0] === first && runs[1] <= width && gaps[0].spelling === gap;
}

/** Where one sign is percent-encoded, the others must be too: a bare "+" in a URL is a space. */
function completeSpellings(seen: Record<string, string>, prefix: string, isInUrl: boolean): Record<string, string> {
  const slash = /^data:[\w.+-]+(\\+\/|\\u002F|&#\w+;)/i.exec(prefix)?.[1];
  const percent = Object.values(seen).find((spelling) => spelling.startsWith('%')) ?? (isInUrl ? '%2B' : undefined);
  const spellings: Record<string, string> = slash ? { '/': slash } : {};
  for (const sign of percent ? '+/=' : '') {
    const escape = `${percent?.slice(0, -2)}${sign.charCodeAt(0).toString(16)}`;
    spellings[sign] = /[a-f]$/.test(percent ?? '') ? escape : escape.toUpperCase();
  }
  return { ...spellings, ...seen };
}

function cut(digits: string, lines: Lines | undefined): string[] {
  if (!lines) return [digits];
  // A comment between two literals stays only while there are two.
  const first = COMMENT.test(lines.gap) && digits.length <= lines.first ? Math.ceil(digits.length / 2) : lines.first;
  const parts = [digits.slice(0, first)];
  for (let at = first; at < digits.length; at += lines.width) parts.push(digits.slice(at, at + lines.width));
  return parts;
}

/** Tells of each choice that the old text left open and the new text depends on. */
function guesses(style: Style, alphabet: Alphabet, digits: string): Note[] {
  const notes: Note[] = [];
  if (!style.alphabet && /[+/_-]/.test(digits)) {
    const chosen = alphabet === 'url' ? 'the URL-safe one (- and _)' : 'the standard one (+ and /)';
    notes.push(repairNote('assumed-alphabet', `The old value did not show its alphabet; the new one uses ${chosen}.`));
  }
  if (style.padding === undefined && (digits.endsWith('=') || digits.length % 4 !== 0)) {
    const message = `The old value did not show whether to pad; the new one is ${digits.endsWith('=') ? '' : 'not '}padded.`;
    notes.push((alphabet === 'standard' ? unwrapNote : repairNote)('assumed-padding', message));
  }
  return notes;
}
