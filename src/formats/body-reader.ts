import { kindOf } from '.';
import { isVerbatim, type CoreDecodeOptions } from '../codec/options';
import type { Output } from '../codec/output';
import { Base64Reader, type BodyReader, type Bookmark } from '../syntax/base64-reader';
import { unescaped } from '../syntax/escapes';
import { judgeSpaces } from '../syntax/lost-plus';
import { hostEscapesOf, PercentBodyReader } from '../syntax/percent';
import type { Payload } from './payload';

/** `sample` is the start of the body, or all of it. */
export function bodyReaderFor(
  payload: Payload,
  { sample, complete }: { sample: string; complete: boolean },
  options: CoreDecodeOptions,
  output: Output,
  from: Bookmark = { offset: payload.bodyStart },
): BodyReader {
  if (payload.spelling === 'percent')
    return new PercentBodyReader(hostEscapesOf(sample, payload.quote), output, from.offset);
  const { escaping = {}, label } = payload;
  const { uri, joined, dots } = escaping;
  const isJudged = (options.policy ?? 'lenient') === 'lenient' && !isVerbatim(options);
  const text = isJudged && (sample.includes(' ') || sample.includes('%20')) ? unescaped(sample, escaping) : sample;
  const spaces = isJudged ? judgeSpaces(text, complete, label !== undefined) : 'layout';
  const codec = kindOf(payload).unpadded ? { ...options, padding: false } : options;
  return new Base64Reader({ uri, joined, dots, isEnclosed: uri || label !== undefined }, spaces, codec, output, from);
}
