import { promises as fs } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Chunks } from '../../codec/chunks';
import { fileFailure } from '../failures';
import type { Input } from '../input';
import { drain } from '../writing';
import { FileInput } from './file-input';

/** The file loses its name before it gets any content. So nothing is left behind, however this process ends. */
export async function temporaryFile(chunks: Chunks, signal: AbortSignal | undefined): Promise<Input> {
  const path = join(tmpdir(), `base64-lens-${crypto.randomUUID()}`);
  let handle: fs.FileHandle | undefined;
  try {
    const file = (handle = await fs.open(path, 'wx+', 0o600));
    await fs.unlink(path);
    await drain(chunks, (chunk) => file.writeFile(chunk), { signal });
    return new FileInput(path, file, await file.stat(), { staysOpen: true });
  } catch (error) {
    await handle?.close();
    throw fileFailure(error, 'write', tmpdir());
  }
}
