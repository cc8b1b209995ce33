// The tie between one tab and its payload.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { checkLimit } from '../codec/limits';
import type { Note } from '../codec/notes';
import { EDITOR_LIMIT, replaceIn } from '../editor/edits';
import { nameOf } from '../editor/messages';
import { addressOfPayload, PayloadLink } from '../editor/payload-link';
import { checkWriteIn, confirmGuessedEnd } from '../editor/safe-write';
import { isOpen, openDocumentAt, tabsOf, textIn } from '../editor/sources';
import { surroundingsOf } from '../editor/surroundings';
import { shifted, type Payload } from '../formats/payload';
import { rewrap, whyReadOnly } from '../pipeline/rewrap';
import { sameBytes, utf8Bytes } from '../platform/bytes';
import { Queue } from '../platform/queue';
import type { Records, View } from './records';
import { contentAfterSave, takeSnapshot, type Snapshot } from './snapshot';

export interface Written {
  before: Snapshot;
  after: Snapshot;
  notes: Note[];
}

/** VS Code keeps a document for minutes after its last tab has closed. An edit would bring it back unasked. */
function checkOpen(source: vscode.Uri): void {
  if (!isOpen(source)) throw new Base64Error('not-found', `${nameOf(source)} was closed. Open it, and try again.`);
}

export class Session implements vscode.Disposable {
  /** Tells VS Code that `latest` is new. */
  mtime = Date.now();
  /** What the tab last read or wrote. A save is refused unless the source still holds this. */
  private base: Snapshot;
  /** Set once the user has seen where the value was guessed to end. */
  isEndConfirmed = false;
  private readonly queue = new Queue();

  constructor(
    readonly uri: vscode.Uri,
    private link: PayloadLink,
    readonly view: View,
    /** What the tab gets when it reads. It runs ahead of `base` until the tab has reloaded. */
    public latest: Snapshot,
    private readonly records: Records,
  ) {
    this.base = latest;
  }

  /** Undefined for a tab that was never ours. */
  static async restore(uri: vscode.Uri, records: Records): Promise<Session | undefined> {
    const record = records.get(uri);
    if (!record) return undefined;
    const { address, view, reading } = record;
    checkOpen(address.uri);
    const link = await PayloadLink.restore(address);
    try {
      return new Session(uri, link, view, await takeSnapshot(link.document, await link.current(), reading), records);
    } catch (error) {
      link.dispose();
      throw error;
    }
  }

  get source(): vscode.TextDocument {
    return this.link.document;
  }

  get isDirty(): boolean {
    return openDocumentAt(this.uri)?.isDirty === true || tabsOf(this.uri).some(({ isDirty }) => isDirty);
  }

  /** What a read gives. Under unsaved changes it is what they were made to. */
  get served(): Snapshot {
    return this.isDirty ? this.base : this.latest;
  }

  read(): Uint8Array {
    return (this.base = this.served).bytes;
  }

  touch(): void {
    this.mtime = Math.max(Date.now(), this.mtime + 1);
  }

  /** Where the payload is now. */
  async payload(): Promise<Payload> {
    checkOpen(this.source.uri);
    const address = this.source.isClosed && this.records.get(this.uri)?.address;
    if (address) {
      const link = await PayloadLink.restore(address);
      this.link.dispose();
      this.link = link;
    }
    return this.link.current();
  }

  /** Takes in the source's changes, unless the tab has its own. True if the tab has to reload. */
  refresh(): Promise<boolean> {
    return this.queue.run(async () => {
      const payload = await this.payload();
      const now = await this.snapshotAt(payload);
      if (this.isDirty && !holdsSame(now, this.base)) return false;
      const isNew = !sameBytes(now.bytes, this.latest.bytes);
      if (sameBytes(now.bytes, this.base.bytes)) this.base = now;
      this.latest = now;
      this.remember(payload);
      return isNew;
    });
  }

  write(bytes: Uint8Array): Promise<Written> {
    return this.queue.run(async () => {
      const reason = whyReadOnly(this.base.parts);
      if (reason) throw new Base64Error('read-only', reason);
      const payload = await this.payload();
      const { source } = this;
      const { version } = source;
      const before = await this.snapshotAt(payload).catch(() => undefined);
      if (!before || !holdsSame(before, this.base)) {
        const advice = 'Undo that change, or copy your text and revert this tab to see the new value.';
        throw new Base64Error('source-changed', `The value was changed in ${nameOf(source.uri)}. ${advice}`);
      }

      const { content, text } = contentAfterSave(before, bytes, openDocumentAt(this.uri));
      const rewrapped = await rewrap(before.parts, content, surroundingsOf(source, payload));
      if (rewrapped.text !== before.parts.text) {
        checkLimit(rewrapped.text.length, EDITOR_LIMIT);
        await checkWriteIn(source, payload, rewrapped);
        await confirmGuessedEnd(source, payload, this.isEndConfirmed);
        this.isEndConfirmed = true;
        await replaceIn(source, version, [{ start: payload.start, end: payload.end, text: rewrapped.text }]);
      }
      const after = { parts: rewrapped.parts, text, bytes: text ? utf8Bytes(text.text) : content };
      this.base = this.latest = after;
      this.touch();
      const written = shifted(after.parts.payload, payload.start + rewrapped.offset);
      // If the user was quicker, the link finds its own way.
      if (textIn(source, written.start, written.end) === after.parts.text) {
        this.link.settle(written);
        this.remember(written);
      }
      return { before, after, notes: rewrapped.notes };
    });
  }

  /** Text that the user typed may look like a further layer, or like another charset. It is not read as such. */
  remember(payload: Payload): void {
    const { parts, text } = this.latest;
    const reading = { ...this.view, depth: parts.layers.length, charset: text?.charset };
    this.records.set(this.uri, { address: addressOfPayload(this.source, payload), view: this.view, reading });
  }

  dispose(): void {
    this.link.dispose();
  }

  private async snapshotAt(payload: Payload): Promise<Snapshot> {
    const text = textIn(this.source, payload.start, payload.end);
    const known = [this.latest, this.base].find(({ parts }) => parts.text === text);
    if (known) return known;
    const snapshot = await takeSnapshot(this.source, payload, this.view);
    const { parts } = this.base;
    // Other indentation or line ends leave the content, and so the way it is read, as it was.
    if (sameBytes(snapshot.parts.stages[0], parts.stages[0])) {
      const { layers, stages, styles } = parts;
      return { ...this.base, parts: { ...snapshot.parts, layers, stages, styles } };
    }
    return { ...snapshot, parts: { ...snapshot.parts, styles: parts.styles } };
  }
}

function holdsSame(one: Snapshot, other: Snapshot): boolean {
  return sameBytes(one.parts.stages[0], other.parts.stages[0]);
}
