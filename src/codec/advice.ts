// What to try after an error. This is the library's wording; the editor and the command line replace some of it.
export const ADVICE = {
  isolate: 'Pass only the encoded text.',
  'skip-foreign': 'Correct it, pass only the encoded text, or use the mime policy to skip such characters.',
  lenient: 'The lenient policy accepts it.',
  'copy-again': 'Copy the whole value from its source again.',
  'two-values': 'Check for damage, or for two values run together.',
  'restore-plus': 'Put the plus signs back, or remove the spaces.',
  'remove-marks': 'Remove those marks first.',
  extract: 'Decode one at a time, or extract them all.',
  choose: 'Choose one by its place.',
  'guessed-end': 'Name the text’s type, or force the write.',
  'line-by-line': 'Decode them line by line.',
  unpack: 'Unpack it, or save it to a file.',
  'unpack-all': 'Set "unpack" to "all", or save it to a file.',
  'without-unpacking': 'Decode without unpacking to get it as it is.',
  save: 'Save it to a file, or show it as hex.',
  charset: 'If it is text in another charset, name that charset.',
  'try-bcrypt': 'The text fits the "bcrypt" alphabet.',
  'try-imap': 'The text fits the "imap" alphabet.',
  'try-cloudfront': 'The text fits the "cloudfront" alphabet.',
  overwrite: 'Choose another name, or allow overwriting.',
} as const;

export type Advice = keyof typeof ADVICE;

/** A front end's own words for some of the advice. */
export type Wording = Partial<Record<Advice, string>>;
