import { copyOf, type Chunks } from '../codec/chunks';
import { unpackChunks, type Unpack } from '../layers';

/** Lets pushed chunks drive the pulled unpacking. A small chunk may unpack to gigabytes, so it waits for the reader. */
export class Unpacker {
  private offered: { bytes: Uint8Array; last: boolean; done: () => void } | undefined;
  private onOffer = (): void => undefined;
  private onWake = (): void => undefined;
  private stopped = false;

  constructor(push: (bytes: Uint8Array) => boolean, fail: (error: Error) => void, which: Unpack) {
    const pump = async (): Promise<void> => {
      for await (const chunk of unpackChunks(this.input(), { which })) {
        if (this.stopped) return;
        const woken = new Promise<void>((resolve) => (this.onWake = resolve));
        if (chunk.length > 0 && !push(copyOf(chunk))) await woken;
      }
      this.offered?.done();
    };
    pump().catch(fail);
  }

  get ended(): boolean {
    return this.offered?.last ?? false;
  }

  /** Resolves when the bytes have been taken; for the last, when all content has been pushed. */
  write(bytes: Uint8Array, last: boolean): Promise<void> {
    return new Promise((done) => {
      this.offered = { bytes, last, done };
      this.onOffer();
    });
  }

  wake(): void {
    this.onWake();
  }

  stop(): void {
    this.stopped = true;
    this.onWake();
    this.onOffer();
  }

  private async *input(): Chunks {
    while (!this.stopped) {
      if (!this.offered) await new Promise<void>((resolve) => (this.onOffer = resolve));
      const { offered } = this;
      if (!offered) return;
      yield offered.bytes;
      if (offered.last) return;
      this.offered = undefined;
      offered.done();
    }
  }
}
