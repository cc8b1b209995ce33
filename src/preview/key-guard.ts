// Keeps a private key from the page until the user asks for it.
import { LARGEST_PARSED } from '../content/kinds';
import { holdsPrivateKey, isMarkedAsPrivateKey, LONGEST_KEY } from '../content/private-keys';
import { SECRET_PARTS } from '../content/kinds/kind';
import { flattened, type Inspection as Tree } from '../content/tree';
import { utf8Bytes } from '../platform/bytes';
import type { Inspection } from './inspection';

/** Their trees list blocks or entries, and give none of their bytes. */
const LISTINGS = ['pem', 'zip', 'tar'];
const STEP = 1024 * 1024;

/** In place of an answer that would show a private key. */
export class KeyHidden extends Error {}

/** Guards one payload. Content has no size limit, so what is looked at is the part that is about to be shown. */
export class KeyGuard {
  /** Set once the user has asked. It is never stored. */
  isLifted = false;
  private isKey: Promise<boolean> | undefined;

  /** `isMarked` is given where the inspection's text is the payload alone, without what stands round it. */
  constructor(
    private readonly inspection: Inspection,
    private readonly isMarked?: boolean,
  ) {}

  async checkBytes(start: number, length: number): Promise<void> {
    if (await this.hidesBytes(start, length)) throw new KeyHidden();
  }

  /** A reading that knows a key leaves its secret parts out. Any other, such as numbers or CBOR, would give them. */
  async hidesTree({ kind, fields }: Tree): Promise<boolean> {
    const all = [...flattened(fields)].map(([field]) => field);
    const knowsKey = all.some(({ name, value }) => name === SECRET_PARTS.name && value === SECRET_PARTS.value);
    if (this.isLifted || all.length === 0 || knowsKey || LISTINGS.includes(kind)) return false;
    // A reading may bring out what the bytes do not show, such as a JWK in a token's header.
    const shown = utf8Bytes(all.map(({ name, value = '' }) => `${name}: ${value}`).join('\n'));
    return holdsPrivateKey(shown) || this.hidesBytes(0, Math.min(this.inspection.index.size, LARGEST_PARSED));
  }

  private async hidesBytes(start: number, length: number): Promise<boolean> {
    if (this.isLifted) return false;
    if (await (this.isKey ??= this.startsWithKey())) return true;
    for (let at = start; at < start + length; at += STEP) {
      const [from, end] = [Math.max(0, at - LONGEST_KEY), Math.min(at + STEP, start + length) + LONGEST_KEY];
      if (holdsPrivateKey(await this.inspection.index.read(from, end - from))) return true;
    }
    return false;
  }

  /** Every layer counts: the gzip of a key gives the key away as well. */
  private async startsWithKey(): Promise<boolean> {
    const { text, payload, stages } = this.inspection.layered;
    return stages.some(({ head }) => holdsPrivateKey(head)) || (this.isMarked ?? isMarkedAsPrivateKey(text, payload));
  }
}
