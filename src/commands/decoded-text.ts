// The text that a decoding command gives for each selection.
import type * as vscode from 'vscode';
import { collect, peek } from '../codec/chunks';
import { Base64Error, hasCode } from '../codec/errors';
import { checkLimit } from '../codec/limits';
import { unwrapNote, type Note } from '../codec/notes';
import { spellingFor } from '../documents/spelling';
import { EDITOR_LIMIT, type Replacement } from '../editor/edits';
import { confirmGuessedEnd } from '../editor/safe-write';
import { documentSource, placeIn, textIn, type Span } from '../editor/sources';
import { surroundingsOf } from '../editor/surroundings';
import type { Payload } from '../formats/payload';
import { DecodeJob } from '../pipeline/decode-job';
import { sharedEnds } from '../text/shared-ends';
import { withChanges } from '../text/changes';
import type { Options } from './call';
import { SAMPLE_LENGTH } from './pick';
import {
  hasSelection,
  isWhole,
  linesOf,
  payloadsIn,
  pointedAt,
  spansOf,
  type InDocument,
  type Pointed,
} from './subject';

export interface Decoded {
  replacements: Replacement[];
  notes: Note[];
}

/** A payload that holds no text. It may still be damaged further on. */
export class NotText extends Base64Error {
  constructor(
    document: vscode.TextDocument,
    readonly payload: Payload,
    { reason, advice }: Base64Error,
  ) {
    super('binary', reason, payload.start);
    this.advising(advice);
    Object.assign(this, placeIn(document, payload.start));
  }
}

const SAMPLED_LINES = 8;

const textOf = (bytes: Uint8Array): string => new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);

function textJob(document: vscode.TextDocument, payload: Payload, options: Options): DecodeJob {
  return new DecodeJob(documentSource(document), { ...options, text: !options.hex }, payload);
}

/** The quotes, key and space that a selection takes in belong to the document, unless they are all there is. */
function spanToReplace(document: vscode.TextDocument, { payload, span }: Pointed): Span {
  const isAmongOtherText = payload.notes?.some(({ code }) => code === 'key' || code === 'only-payload');
  const outside = (): string => textIn(document, span.start, payload.start) + textIn(document, payload.end, span.end);
  const { start, end } = isWhole(document, span) && !(isAmongOtherText && outside().trim()) ? span : payload;
  return { start, end };
}

const ESCAPED = unwrapNote('escaped', 'Escaped the text, so that it stays inside its value.');

/** The text as the document's grammar needs it in the payload's place. */
function inItsPlace(document: vscode.TextDocument, payload: Payload, text: string): Replacement {
  const round = surroundingsOf(document, payload);
  const { escape, open = '', close = '', takesBefore = 0, takesAfter = 0 } = spellingFor(payload, round, text);
  // Quotes that stay are left out of the edit, and so out of the selection after it.
  const { head } = sharedEnds(open, round.before.slice(round.before.length - takesBefore));
  const tail = close === round.after.slice(0, takesAfter) ? close.length : 0;
  const written = open.slice(head) + escape(text) + close.slice(tail);
  return { start: payload.start - takesBefore + head, end: payload.end + takesAfter - tail, text: written };
}

/** `fits` is set where the text goes back into the value that a cursor stands in. */
async function decodeEach(
  document: vscode.TextDocument,
  pointed: Pointed[],
  options: Options,
  fits = false,
): Promise<Decoded> {
  const decoded: Decoded = { replacements: [], notes: [] };
  let length = 0;
  for (const each of pointed) {
    if (each.payload.start === each.payload.end && !options.lineByLine)
      throw new Base64Error('no-payload', 'There is no text to decode.');
    const job = textJob(document, each.payload, options);
    const bytes = await collect(job, EDITOR_LIMIT).catch((error: unknown) => {
      throw hasCode(error, 'binary') ? new NotText(document, each.payload, error) : error;
    });
    checkLimit((length += bytes.length), EDITOR_LIMIT);
    const text = options.hex ? textOf(bytes).trimEnd() : textOf(bytes);
    const span = spanToReplace(document, each);
    const replacement =
      fits && each.payload.slots && !isWhole(document, span)
        ? inItsPlace(document, each.payload, text)
        : { ...span, text };
    decoded.replacements.push(replacement);
    decoded.notes.push(...job.notes, ...(replacement.text.includes(text) ? [] : [ESCAPED]));
  }
  // A neighbour that was taken for data makes the content binary, which is never put in. So only a doubt needs a look.
  const doubtful = pointed.filter(({ payload }) => fits && payload.notes?.some(({ code }) => code === 'uncertain-end'));
  for (const { payload } of doubtful) await confirmGuessedEnd(document, payload, options.force);
  return decoded;
}

export async function decodeSelections(inDocument: InDocument, options: Options): Promise<Decoded> {
  const { document } = inDocument;
  const fits = (options.destination ?? 'inPlace') === 'inPlace' && !hasSelection(inDocument);
  if (!options.lineByLine) return decodeEach(document, await pointedAt(inDocument, options), options, fits);

  const decoded: Decoded = { replacements: [], notes: [] };
  for (const span of spansOf(inDocument)) {
    const lines = await payloadsIn(document, linesOf(document, [span], true), options);
    const { replacements, notes } = await decodeEach(document, lines, options);
    const text = withChanges(textIn(document, span.start, span.end), replacements, span.start);
    decoded.replacements.push({ ...span, text });
    decoded.notes = decoded.notes.concat(notes);
  }
  return decoded;
}

/** The start of what the first selection would give, without decoding the rest. */
export async function decodeSample(inDocument: InDocument, options: Options): Promise<string> {
  const { document } = inDocument;
  const first = { ...inDocument, selections: inDocument.selections.slice(0, 1) };
  const lines = (): Span[] => linesOf(document, spansOf(first), true).slice(0, SAMPLED_LINES);
  const pointed = await (options.lineByLine ? payloadsIn(document, lines(), options) : pointedAt(first, options));
  const samples: string[] = [];
  for (const { payload } of pointed) {
    const { head, close } = await peek(textJob(document, payload, options), SAMPLE_LENGTH * 4);
    await close();
    samples.push(textOf(head).trimEnd());
  }
  return samples.join('\n');
}
