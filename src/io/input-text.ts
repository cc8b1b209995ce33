import { otherBase } from '../codec/bases';
import { collect, memorySource, type ByteSource } from '../codec/chunks';
import { isVerbatim, type CoreDecodeOptions } from '../codec/options';
import { JUDGED_LENGTH, openPayloadOf } from '../locate/asked';
import { watched, type Input, type Watch } from '../platform/input';
import { countingLines } from '../text/counted-lines';
import { savedText } from '../text/saved-text';
import { textBetween, type TextSource } from '../text/source';

/** A search reads a text several times, and each read of a small file costs more than searching it. */
const LARGEST_HELD = 64 * 1024;

export async function bytesOfInput(input: Input, watch: Watch): Promise<ByteSource> {
  const isSmall = input.size !== undefined && input.size <= LARGEST_HELD;
  return watched(isSmall ? memorySource(await collect(input.read())) : input, watch);
}

/** With no options it will be searched. A pipe is kept to be read again, unless it can be decoded as it comes. */
export async function textOfInput(input: Input, watch: Watch = {}, options?: CoreDecodeOptions): Promise<TextSource> {
  const text = await savedText(await bytesOfInput(input, watch), input.hints);
  if (input.size !== undefined || !input.spool) return text;
  const isOpen = async (): Promise<boolean> =>
    (await textBetween(text, JUDGED_LENGTH, JUDGED_LENGTH + 1)) !== '' && (await openPayloadOf(text)) !== undefined;
  if (
    options &&
    (options.policy === 'strict' ||
      (isVerbatim(options) && !otherBase(options)) ||
      (!isVerbatim(options) && (await isOpen())))
  )
    return countingLines(text);
  return savedText(await input.spool(watch), input.hints);
}
