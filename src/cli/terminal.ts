import type { Chunks } from '../codec/chunks';
import { printable } from '../content/names';
import type { Sink } from '../io/files';
import { utf8Bytes, utf8Text } from '../platform/bytes';
import { standardOutputSink } from './standard-streams';

/** Controls such as ESC, and those that turn text round, such as U+202E. */
const ACTS_ON_TERMINAL = /(?!\t|\r?\n)[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Decoded text could retitle the window, set the clipboard or hide lines. Each chunk holds whole characters. */
async function* harmless(chunks: Chunks): Chunks {
  let held = '';
  let lineIsOpen = false;
  for await (const chunk of chunks) {
    const text = held + utf8Text(chunk);
    held = text.endsWith('\r') ? '\r' : '';
    if (text) lineIsOpen = !text.endsWith('\n');
    yield utf8Bytes(text.slice(0, text.length - held.length).replace(ACTS_ON_TERMINAL, printable));
  }
  if (lineIsOpen) yield utf8Bytes(`${printable(held)}\n`);
}

export const terminalSink: Sink = (chunks, options) => standardOutputSink(harmless(chunks), options);
