import { createReadStream } from 'node:fs';
import { chunksOf, type Chunks } from '../codec/chunks';
import { encodeWhole } from '../codec/encoder';
import { hasCode } from '../codec/errors';
import { counted } from '../codec/notes';
import { Output } from '../codec/output';
import { contentOf, inspectContent } from '../content/kinds';
import { isVerified } from '../content/kinds/jwt';
import type { Content } from '../content/kinds/kind';
import { printable } from '../content/names';
import { hexRows } from '../content/pretty';
import { holdsPrivateKey, LONGEST_KEY } from '../content/private-keys';
import { LONGEST_KEY_TEXT } from '../content/tokens/keys';
import { flattened, headingOf, type Inspection } from '../content/tree';
import { textOfInput } from '../io/input-text';
import { UNPACKED_LIMIT } from '../layers/layer';
import { payloadOf } from '../locate/asked';
import { chosenPayload, isChosen } from '../locate/chosen';
import { commentOf } from '../pipeline/comment';
import { DecodeJob } from '../pipeline/decode-job';
import { tokenOf } from '../pipeline/token';
import { utf8Bytes } from '../platform/bytes';
import { systemPath } from '../platform/disk/file-names';
import { fileFailure } from '../platform/failures';
import { using } from '../platform/input';
import { readText } from '../text/reading';
import { textBetween, withoutFillers, type TextSource } from '../text/source';
import { jsonLine } from './listings';
import { say, sayNotes, showProgress } from './report';
import { choiceOf, open, sinkOf, type Run } from './run';

const LONGEST_BUNDLE = 16 * 1024 * 1024;
const HEX_SHOWN = 256;

/** Reads forwards, and starts again to go back. An archive's index needs that only once or twice. */
function rereading(start: () => Chunks, size: number): Content {
  let chunks = start()[Symbol.asyncIterator]();
  let [position, chunk]: [number, Uint8Array] = [0, new Uint8Array()];
  return {
    size,
    async read(from, length) {
      if (from < position) {
        await chunks.return?.();
        [chunks, position, chunk] = [start()[Symbol.asyncIterator](), 0, new Uint8Array()];
      }
      const output = new Output();
      for (const end = Math.min(size, from + length); from + output.length < end;) {
        output.append(chunk.subarray(from + output.length - position, end - position));
        if (from + output.length >= end) break;
        const next = await chunks.next();
        if (next.done) break;
        [position, chunk] = [position + chunk.length, next.value];
      }
      return output.take();
    },
  };
}

async function contentIn(source: TextSource, { name, flags }: Run): Promise<Content> {
  const [{ alphabet }, choice] = [flags, choiceOf(flags)];
  const payload = await (isChosen(choice) ? chosenPayload(source, choice) : payloadOf(source, { alphabet }));
  const token = await tokenOf(source, payload);
  if (token) return contentOf(token);
  // Armor's headers say whether a key is encrypted.
  if (
    payload.label?.includes('PRIVATE') &&
    /DEK-Info/.test(await textBetween(source, payload.start, payload.bodyStart))
  )
    return contentOf(utf8Bytes(await textBetween(source, payload.start, payload.end)));
  const start = (): DecodeJob => new DecodeJob(source, { alphabet, unpack: 'all' }, payload, { limit: UNPACKED_LIMIT });
  const job = start();
  let size = 0;
  for await (const { length } of job) size += length;
  sayNotes(
    name,
    job.notes.filter(({ kind, code }) => kind === 'repair' || code === 'layers'),
  );
  return { ...rereading(start, size), comment: await commentOf(source, payload) };
}

/** A chain of certificates, or a token with its disclosures, is several payloads and one thing. */
async function bundleIn(source: TextSource, error: unknown): Promise<Content> {
  if (!hasCode(error, 'several-payloads') || (source.length ?? Infinity) > LONGEST_BUNDLE) throw error;
  const content = contentOf(
    utf8Bytes(withoutFillers(await textBetween(source, 0, LONGEST_BUNDLE)).replace(/^\ufeff/, '')),
  );
  if ((await inspectContent(content)).fields.length === 0) throw error;
  return content;
}

async function textOf(inspection: Inspection, content: Content): Promise<string> {
  const { bytes, mediaType, problem, fields, kind } = inspection;
  const lines = [`${headingOf(inspection)}, ${counted(bytes, 'byte')}${fields.length > 0 ? '' : ` (${mediaType})`}`];
  if (problem) lines.push(problem);
  for (const [{ name, value }, depth] of flattened(fields))
    lines.push(`${'  '.repeat(depth + 1)}${name}${value === undefined ? '' : `: ${value}`}`);
  // What failed to parse may still be a key.
  const showsHex =
    kind === 'bytes' && !/private key/i.test(inspection.title) && !holdsPrivateKey(await content.read(0, LONGEST_KEY));
  if (showsHex)
    lines.push(...hexRows(await content.read(0, HEX_SHOWN)).split('\n'), ...(bytes > HEX_SHOWN ? ['…'] : []));
  return `${lines.map(printable).join('\n')}\n`;
}

/** A file that is no text, such as DER or a secret of random bytes, is given as its Base64. */
async function keyIn(path: string): Promise<string> {
  try {
    const output = new Output();
    for await (const chunk of createReadStream(systemPath(path), { end: LONGEST_KEY_TEXT }))
      output.append(chunk as Uint8Array);
    const bytes = output.take();
    return readText(bytes)?.text ?? encodeWhole(bytes);
  } catch (error) {
    throw fileFailure(error, 'read', path);
  }
}

export async function inspect(run: Run): Promise<number> {
  const { flags, signal } = run;
  const key = flags.key === undefined ? undefined : await keyIn(flags.key);
  const input = await open(run);
  return using(input, async () => {
    const source = await textOfInput(input, { signal, onProgress: showProgress });
    const reading = contentIn(source, run);
    const content = await (isChosen(choiceOf(flags))
      ? reading
      : reading.catch((error: unknown) => bundleIn(source, error)));
    const inspection = await inspectContent(content, { as: flags.as, key });
    const text = flags.json ? jsonLine(inspection) : await textOf(inspection, content);
    await sinkOf(flags)(chunksOf(utf8Bytes(text)), { overwrite: true, signal, source: input });
    if (key !== undefined && inspection.kind !== 'jwt') say(`${run.name}: --key verifies a JWT, and this is not one.`);
    return (key !== undefined && !isVerified(inspection)) || (flags.as !== undefined && inspection.problem) ? 1 : 0;
  });
}
