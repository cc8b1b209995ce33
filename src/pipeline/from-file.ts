// Puts a file's content into a payload's wrapping, and keeps what the wrapping says of it true.
import { Base64Error } from '../codec/errors';
import { repairNote, unwrapNote, type Note } from '../codec/notes';
import { SNIFF_SIZE, type MediaType } from '../content/media-type';
import { lacksCharset, typeOfFile } from '../content/type-of-file';
import { kindName } from '../formats';
import { isDataUri, type Payload } from '../formats/payload';
import { layerOf } from '../layers';
import { dataUriPrefix } from '../library/data-uri';
import { findPayloads } from '../locate/find';
import { latin1Text } from '../platform/bytes';
import { encodeText } from '../text/charsets';
import { mayBeLegacyText, readText } from '../text/reading';
import { stringSource } from '../text/source';
import { contentOf, declaredIn, takeApart, type Parts, type Surroundings } from './parts';
import { rewrap, type Rewrapped } from './rewrap';

export async function rewrapFile(old: Parts, file: Uint8Array, name: string, round: Surroundings): Promise<Rewrapped> {
  // A file that is packed already is not packed again.
  const own = old.layers.findIndex((layer) => layer === layerOf(file, true));
  let parts = own < 0 ? old : { ...old, layers: old.layers.slice(0, own), stages: old.stages.slice(0, own + 1) };
  const type = await typeOfFile(file, true, name);
  if (parts.layers.length > 0) return rewrap(parts, file, round);
  if (isDataUri(parts.payload)) parts = declaring(parts, type, file);

  const notes: Note[] = [];
  const content = parts.payload.label === undefined ? inCharsetOf(parts, file) : await unarmored(file, parts, notes);
  const rewrapped = await rewrap(parts, content, round);
  rewrapped.notes.push(...notes);
  const { declaredType, kind } = parts.payload;
  if (declaredType && declaredType !== type.mime && !type.charset) {
    const message = `The ${kindName({ kind })} is still declared as ${declaredType}, but now holds ${type.mime}.`;
    rewrapped.notes.push(repairNote('declared-type', message));
  }
  return rewrapped;
}

/** The same data URI, for content of this type. */
function declaring(parts: Parts, type: MediaType, file: Uint8Array): Parts {
  const { payload, text } = parts;
  const isVague =
    type.mime === 'text/plain' &&
    readText(contentOf(parts), parts.charset) &&
    !payload.declaredType?.startsWith('image/');
  const isMisread = lacksCharset(type) && parts.charset !== undefined && !readText(file, parts.charset);
  if ((payload.declaredType === type.mime || isVague) && !isMisread) return parts;

  const old = text.slice(0, payload.bodyStart);
  const staysText = payload.spelling === 'percent' && type.charset !== undefined;
  let prefix = dataUriPrefix(type).replace(staysText ? ';base64' : '', '');
  if (/^data%3A/i.test(old)) prefix = encodeURIComponent(prefix);
  else prefix = prefix.replace('/', /\\+\//.exec(old)?.[0] ?? '/');
  // Percent escapes would treble the size of binary content.
  const body = payload.spelling && !staysText ? '' : text.slice(payload.bodyStart);
  const end = prefix.length + body.length;
  const spelling = staysText ? payload.spelling : undefined;
  const declared = { ...payload, declaredType: type.mime, spelling, bodyStart: prefix.length, bodyEnd: end, end };
  return {
    ...parts,
    text: prefix + body,
    payload: declared,
    charset: undefined,
    stages: body ? parts.stages : [new Uint8Array()],
  };
}

/** A script saved as UTF-8 has to become UTF-16 to be a PowerShell command. */
function inCharsetOf(parts: Parts, file: Uint8Array): Uint8Array {
  const wanted = parts.charset && readText(contentOf(parts), declaredIn(parts).charset)?.charset;
  const reading = wanted ? readText(file) : undefined;
  return reading && reading.charset !== wanted ? encodeText(reading.text.replace(/^\ufeff/, ''), wanted) : file;
}

/** What belongs inside the armor. Tools print a listing or attributes round a block, so it may stand anywhere. */
async function unarmored(file: Uint8Array, parts: Parts, notes: Note[]): Promise<Uint8Array> {
  const { label } = parts.payload;
  const text = readText(file)?.text ?? (mayBeLegacyText(file.subarray(0, SNIFF_SIZE)) ? latin1Text(file) : '');
  if (!/[-–—] ?BEGIN\s/.test(text)) {
    if (text && !readText(contentOf(parts)))
      notes.push(repairNote('text-in-armor', `The file is text with no ${label} block, so all of it was encoded.`));
    return file;
  }
  const source = stringSource(text);
  const blocks: Payload[] = [];
  for await (const found of findPayloads(source)) if (found.label !== undefined && blocks.push(found) > 1) break;
  const [block] = blocks;
  // The header of an encrypted key belongs to its body.
  if (blocks.length !== 1 || block.label !== label || /DEK-Info:/.test(parts.text + text))
    throw new Base64Error('unencodable', `The file does not hold one plain ${label} block. Paste its text instead.`);
  const inner = await takeApart(source, block, { depth: 0 });
  notes.push(...inner.notes.filter(({ kind }) => kind === 'repair'));
  if ((text.slice(0, block.start) + text.slice(block.end)).trim())
    notes.push(unwrapNote('only-block', `Took the file’s ${label} block, and left out the text round it.`));
  return contentOf(inner);
}
