// The forms of Encode As and Decode As. Each is a set of options with an id, which a keybinding can name.
import type * as vscode from 'vscode';
import { checkChoice } from '../codec/options';
import { decodeDefaults, setting } from '../editor/settings';
import type { Options } from './call';

export interface Form {
  label: string;
  description?: string;
  options: Options;
}

/** The form that goes on to ask which charset. */
export const OTHER_CHARSET = 'charset';

/** The form that goes on to ask for 64 characters. */
export const OWN_ALPHABET = 'alphabet';

const OTHER_DIGITS: Record<string, Form> = {
  bcrypt: { label: 'bcrypt Alphabet', options: { alphabet: 'bcrypt' } },
  imap: { label: 'IMAP Alphabet', options: { alphabet: 'imap' } },
  cloudfront: { label: 'CloudFront Alphabet', options: { alphabet: 'cloudfront' } },
  [OWN_ALPHABET]: { label: 'Another Alphabet...', options: {} },
  base16: { label: 'Base16', options: { base: 16 } },
  base32: { label: 'Base32', options: { base: 32 } },
  base58: { label: 'Base58', description: 'as in Bitcoin', options: { base: 58 } },
};

export const ENCODE_FORMS: Record<string, Form> = {
  standard: { label: 'Standard', description: 'one line', options: { alphabet: 'standard', padding: true, wrap: 0 } },
  url: { label: 'URL-Safe', description: 'no padding', options: { alphabet: 'url', padding: false, wrap: 0 } },
  urlPadded: { label: 'URL-Safe, Padded', options: { alphabet: 'url', padding: true, wrap: 0 } },
  unpadded: { label: 'No Padding', options: { padding: false } },
  mime: {
    label: 'MIME',
    description: '76 columns',
    options: { alphabet: 'standard', padding: true, wrap: 76, eol: '\r\n' },
  },
  pem: { label: 'PEM Width', description: '64 columns', options: { alphabet: 'standard', padding: true, wrap: 64 } },
  ordered: { label: 'Ordered', description: 'sorts as its bytes do', options: { alphabet: 'ordered' } },
  dataUri: { label: 'Data URI', options: { dataUri: true } },
  svgUri: {
    label: 'SVG Data URI',
    description: 'percent-encoded, and shorter',
    options: { dataUri: true, percent: true },
  },
  gzip: { label: 'Gzip', description: 'compress first', options: { gzip: true } },
  hex: { label: 'From Hex', description: 'the text is hex digits', options: { hex: true } },
  lines: { label: 'Line by Line', description: 'each line is a value', options: { lineByLine: true } },
  powershell: {
    label: 'UTF-16LE',
    description: 'for PowerShell’s -EncodedCommand',
    options: { charset: 'utf-16le', alphabet: 'standard', padding: true, wrap: 0 },
  },
  [OTHER_CHARSET]: { label: 'Another Charset...', options: {} },
  ...OTHER_DIGITS,
};

export const DECODE_FORMS: Record<string, Form> = {
  text: { label: 'Text', options: {} },
  unpack: { label: 'Unpacked Text', description: 'without compression or inner Base64', options: { unpack: 'all' } },
  hex: { label: 'Hex', options: { hex: true } },
  lines: { label: 'Line by Line', description: 'each line is a value', options: { lineByLine: true } },
  [OTHER_CHARSET]: { label: 'Another Charset...', options: {} },
  ordered: { label: 'Ordered Alphabet', options: { alphabet: 'ordered' } },
  mime: { label: 'MIME', description: 'skip other characters', options: { policy: 'mime' } },
  strict: { label: 'Strict', description: 'canonical RFC 4648 only', options: { policy: 'strict' } },
  ...OTHER_DIGITS,
};

const FORM_OPTIONS = [
  ...['form', 'alphabet', 'padding', 'wrap', 'eol', 'finalEol', 'charset', 'gzip', 'hex', 'dataUri'],
  ...['policy', 'unpack', 'text', 'lineByLine', 'base'],
] as (keyof Options)[];

/** Whether the options leave no need to ask for a form. */
export function namesForm(options: Options): boolean {
  return FORM_OPTIONS.some((key) => options[key] !== undefined);
}

/** The caller's own options win over those of the form that they name. */
function withForm(forms: Record<string, Form>, options: Options): Options {
  checkChoice('form', options.form, Object.keys(forms));
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...(options.form ? forms[options.form].options : {}), ...Object.fromEntries(given) };
}

export function encodeOptions(given: Options, scope: vscode.ConfigurationScope): Options {
  const options = withForm(ENCODE_FORMS, given);
  // A data URI has one spelling, whatever the settings say.
  return options.dataUri ? options : { ...encodeDefaults(scope), ...options };
}

export function encodeDefaults(scope: vscode.ConfigurationScope): Options {
  return {
    alphabet: setting('encode.alphabet', scope),
    padding: setting('encode.padding', scope),
    wrap: setting('encode.wrap', scope),
  };
}

export function decodeOptions(given: Options, scope: vscode.ConfigurationScope): Options {
  return { ...decodeDefaults(scope), ...withForm(DECODE_FORMS, given) };
}
