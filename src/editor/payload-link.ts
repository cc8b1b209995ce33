import * as vscode from 'vscode';
import { Base64Error, hasCode } from '../codec/errors';
import { kindOf } from '../formats';
import { shifted, type Payload } from '../formats/payload';
import { hexText, utf8Bytes } from '../platform/bytes';
import { hasher } from '../platform/hash';
import type { Anchor } from './anchor';
import { payloadsOf, payloadsWithin } from './document-index';
import { nameOf } from './messages';
import { nameAt, payloadIn } from './payload-at';
import { lengthOf, textIn, type Span } from './sources';

export interface PayloadAddress extends Anchor {
  uri: vscode.Uri;
}

const MOST_HASHED = 64 * 1024 * 1024;

function fingerprintOf(document: vscode.TextDocument, { start, end }: Span): string {
  const text = `${nameAt(document, start) ?? ''}\n${textIn(document, start, end)}`;
  // Short enough to tell nothing about a password: very many values share each fingerprint.
  return hexText(hasher('SHA-256').update(utf8Bytes(text)).digest()).slice(0, 6);
}

/** Where the text stands as a whole value, under the name. */
function copiesOf(document: vscode.TextDocument, text: string, name: string | undefined): number[] {
  const whole = document.getText();
  const starts: number[] = [];
  for (let at = text ? whole.indexOf(text) : -1; at >= 0; at = whole.indexOf(text, at + text.length)) {
    const extended = /[\w+/-]/.test(whole[at - 1] ?? '') || /[\w+/=%-]/.test(whole[at + text.length] ?? '');
    if (!extended && nameAt(document, at) === name) starts.push(at);
  }
  return starts;
}

export function anchorOf(document: vscode.TextDocument, { start, end }: Span): Anchor {
  const copies = copiesOf(document, textIn(document, start, end), nameAt(document, start));
  return {
    start,
    end,
    fingerprint: fingerprintOf(document, { start, end }),
    twinsBefore: copies.filter((at) => at < start).length,
    twinsAfter: copies.filter((at) => at > start).length,
  };
}

export function addressOfPayload(document: vscode.TextDocument, span: Span): PayloadAddress {
  return { uri: document.uri, ...anchorOf(document, span) };
}

/**
 * An earlier release may have stored a piece of a value, such as one literal of a joined list. Or it may have taken in
 * the value's neighbours, which its grammar now keeps apart.
 */
async function wholeAt(document: vscode.TextDocument, span: Span): Promise<Payload> {
  const near = await payloadsWithin(document, span);
  const own = near.find(
    ({ start, end, slots }) => start === span.start && (end === span.end || (end < span.end && slots)),
  );
  const round = near.find(
    (found) =>
      found.start <= span.start &&
      span.end <= found.end &&
      !found.spelling &&
      !kindOf(found).readOnly &&
      !found.damaged,
  );
  const whole = own ?? round;
  return whole ? { ...whole } : payloadIn(document, span);
}

/** Follows a payload while its document is edited. */
export class PayloadLink implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when an edit touches the payload, or the document closes. Edits elsewhere only move it. */
  readonly onDidChange = this.changed.event;
  private readonly listeners: vscode.Disposable;
  private payload!: Payload;
  private text = '';
  private name: string | undefined;
  /** How many values had its text and its name when it was last seen, itself included. */
  private copyCount = 1;
  /** Where it must be now: its own range, widened by each edit that touched it. */
  private region!: Span;
  /** `inside`: every edit since it was last seen lay within the region, so the region is still one value. */
  private edits: 'none' | 'inside' | 'across' = 'none';
  private eol: vscode.EndOfLine;

  constructor(
    readonly document: vscode.TextDocument,
    payload: Payload,
  ) {
    this.eol = document.eol;
    this.settle(payload);
    this.listeners = vscode.Disposable.from(
      this.changed,
      vscode.workspace.onDidChangeTextDocument(
        (event) => event.document === document && this.follow(event.contentChanges),
      ),
      // A change of language closes and reopens the same document.
      vscode.workspace.onDidCloseTextDocument(
        (closed) => closed === document && document.isClosed && this.changed.fire(),
      ),
    );
  }

  /** Finds the payload again, at its old place or, if it was and is the only one like it, at another. */
  static async restore(address: PayloadAddress): Promise<PayloadLink> {
    const document = await Promise.resolve(vscode.workspace.openTextDocument(address.uri)).catch(() => {
      throw new Base64Error('not-found', `${nameOf(address.uri)} is gone, or cannot be opened as text.`);
    });
    const isIt = (span: Span): boolean =>
      span.end - span.start === address.end - address.start && fingerprintOf(document, span) === address.fingerprint;
    if (isIt(address)) {
      // A twin slides into the very place of a value that is deleted.
      const { twinsBefore, twinsAfter } = anchorOf(document, address);
      const isSame = twinsBefore === address.twinsBefore && twinsAfter === address.twinsAfter;
      if (!isSame && address.twinsBefore !== undefined) throw uncertain(document);
      return new PayloadLink(document, await wholeAt(document, address));
    }
    const all = await payloadsOf(document);
    const length = address.end - address.start;
    const tookNeighbours = ({ start, end }: Span): boolean =>
      end - start < length && isIt({ start, end: start + length });
    let moved = all.filter(isIt);
    if (moved.length === 0 && all.length * length <= MOST_HASHED) moved = all.filter(tookNeighbours);
    if (moved.length === 0) throw gone(document);
    const wasAlone = address.twinsBefore === 0 && address.twinsAfter === 0;
    if (!wasAlone || moved.length > 1) throw uncertain(document);
    return new PayloadLink(document, moved[0]);
  }

  /** The payload as it is now, which may differ from before. Throws if it has vanished, or the document is closed. */
  async current(): Promise<Payload> {
    const { document } = this;
    for (;;) {
      if (document.isClosed) throw new Base64Error('not-found', `${nameOf(document.uri)} was closed.`);
      if (this.edits === 'none') return shifted(this.payload, this.region.start - this.payload.start);
      const { version } = document;
      const payload = await this.relocate().catch((error: unknown) => {
        if (!hasCode(error, 'source-changed', 'several-payloads')) throw error;
        return undefined;
      });
      if (document.version !== version) continue;
      if (!payload) throw gone(document);
      this.settle(payload);
    }
  }

  /** Says where the payload is, after an edit of one's own. */
  settle(payload: Payload): void {
    this.payload = { ...payload };
    this.region = { start: payload.start, end: payload.end };
    this.text = textIn(this.document, payload.start, payload.end);
    this.name = nameAt(this.document, payload.start);
    this.copyCount = Math.max(1, this.copies().length);
    this.edits = 'none';
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private follow(changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    const { region } = this;
    let touched = this.eol !== this.document.eol;
    if (touched) {
      this.eol = this.document.eol;
      this.edits = 'across';
      Object.assign(region, { start: 0, end: lengthOf(this.document) });
    }
    for (const { rangeOffset: start, rangeLength, text } of touched ? [] : changes) {
      const end = start + rangeLength;
      const by = text.length - rangeLength;
      if (start > region.end) continue;
      if (end < region.start) region.start += by;
      else {
        touched = true;
        const isInside = start >= region.start && end <= region.end && this.edits !== 'across';
        this.edits = isInside ? 'inside' : 'across';
        region.start = Math.min(region.start, start);
        region.end = Math.max(region.end, end);
      }
      region.end += by;
    }
    if (touched) this.changed.fire();
  }

  /** Never settles for a look-alike: two keys may well hold the same password. */
  private async relocate(): Promise<Payload | undefined> {
    const { document, region, payload, edits } = this;
    const copies = this.copies();
    const near = copies.filter((start) => start >= region.start && start + this.text.length <= region.end);
    const alike = (await payloadsWithin(document, region)).filter(
      ({ kind, start }) => (kind === payload.kind || payload.kind === 'plain') && this.hasSameName(start),
    );
    if (near.length === 1 && (edits === 'inside' || copies.length >= this.copyCount)) {
      // A wrapped value may have gained a line.
      const grown = alike.find(({ kind, start }) => kind === payload.kind && start === near[0]);
      return grown && grown.end > near[0] + this.text.length ? grown : shifted(payload, near[0] - payload.start);
    }
    const isAlone = this.copyCount === 1;
    if (alike.length === 1 && (edits === 'inside' || (isAlone && this.name !== undefined))) return alike[0];
    // Moving or sorting lines deletes a value and inserts it elsewhere.
    if (isAlone && copies.length === 1 && edits === 'across') return shifted(payload, copies[0] - payload.start);
    if (edits !== 'inside' || region.start === region.end || !this.hasSameName(region.start)) return undefined;
    const edited = await payloadIn(document, region);
    return edited.name === this.name ? edited : undefined;
  }

  private hasSameName(start: number): boolean {
    return nameAt(this.document, start) === this.name;
  }

  private copies(): number[] {
    return copiesOf(this.document, this.text, this.name);
  }
}

function uncertain(document: vscode.TextDocument): Base64Error {
  const doubt = `${nameOf(document.uri)} has changed, and the payload cannot be told from an identical value.`;
  return new Base64Error('not-found', `${doubt} Open it again from there.`);
}

function gone(document: vscode.TextDocument): Base64Error {
  return new Base64Error('not-found', `The payload is no longer in ${nameOf(document.uri)}.`);
}
