import { collect, memorySource } from '../codec/chunks';
import type { CoreDecodeOptions } from '../codec/options';
import { isPlainStart } from '../payload/unwrap';
import { watched, type Input, type Watch } from '../platform/input';
import { countingLines } from '../text/counted-lines';
import { savedText } from '../text/saved-text';
import type { TextSource } from '../text/source';

/** With no options it will be searched, and so read more than once. */
export async function textOfInput(input: Input, watch: Watch = {}, options?: CoreDecodeOptions): Promise<TextSource> {
  const bytes = watched(input, watch);
  if (input.size !== undefined || !input.spool) return savedText(bytes);
  const head = await savedText(memorySource(await collect(input.read(0, 256 * 1024))));
  if (options && (await isPlainStart(head, options))) return countingLines(await savedText(bytes));
  return savedText(await input.spool(watch));
}
