import { checkLimit, LIMITS } from '../../codec/limits';
import { LARGEST_READ, type ContentScene } from '../../preview/protocol';
import { banner, button, element, fill, focusView, onKeys, placard, type Child } from '../dom';
import { ask, KeyHidden, messageOf, tell } from '../host';
import { ProgressLine } from '../screen';

const READS_AT_ONCE = 3;

/** Puts itself into the frame. If it throws, the frame shows the reason and offers Save. */
export type View = (frame: ViewFrame) => void | Promise<void>;

/** What a view is given, for as long as it is the chosen one. */
export class ViewFrame {
  private readonly leaving = new AbortController();
  readonly signal = this.leaving.signal;
  private readonly listeners: (() => void)[] = [];
  private warning: HTMLElement | undefined;

  constructor(
    public scene: ContentScene,
    private readonly main: HTMLElement,
    private readonly tools: HTMLElement,
    readonly showMeasure: (name: string, value: string) => void,
    /** Opens the same view anew. */
    private readonly reopen: () => void,
  ) {}

  get mime(): string {
    return this.scene.layers[this.scene.layer].mime;
  }

  run(view: View): void {
    this.show();
    Promise.resolve(view(this)).catch((error: unknown) => this.fail(error));
  }

  show(...content: Child[]): void {
    if (this.signal.aborted) return;
    fill(this.main, this.warning, ...content);
    fill(this.tools);
    focusView();
  }

  /** Stays above whatever is shown next. */
  warn(message: string): void {
    this.warning = banner('warning', message);
  }

  showTools(...tools: Child[]): void {
    if (!this.signal.aborted) fill(this.tools, ...tools);
  }

  fail(error: unknown): void {
    if (error instanceof KeyHidden) return this.offerKey();
    const message = messageOf(error);
    const save = button({ class: 'primary' }, () => tell({ type: 'save' }), 'Save…');
    if (message) this.show(placard('eye-closed', 'This cannot be shown here', message, save));
  }

  /** Stands in for a view that would show a private key. */
  offerKey(): void {
    const showKey = (): void =>
      void ask({ type: 'showKey' }).then(
        () => this.signal.aborted || this.reopen(),
        (error: unknown) => this.fail(error),
      );
    const show = button({ class: 'primary' }, showKey, 'Show Private Key');
    this.show(placard('key', 'This holds a private key', 'It is hidden, in case others can see your screen.', show));
  }

  update(scene: ContentScene): void {
    this.scene = scene;
    for (const listener of this.listeners) listener();
  }

  onUpdate(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** For Ctrl+C, and for Copy in VS Code's menus. */
  onCopy(target: HTMLElement, copy: () => void): void {
    onKeys(target, { 'Ctrl+c': copy });
    const isForTarget = (): boolean => document.activeElement === target && !getSelection()?.toString();
    document.addEventListener('copy', () => isForTarget() && copy(), { signal: this.signal });
  }

  leave(): void {
    this.leaving.abort();
  }

  /** Waits for the host's pass over the content to come far enough. */
  until(isReady: (scene: ContentScene) => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => void (isReady(this.scene) && resolve());
      this.onUpdate(check);
      check();
    });
  }

  /** All of the content, within the limit. `purpose` completes "the limit for …". */
  async blob(purpose: string): Promise<Blob> {
    await this.until(({ done, size }) => done || size > LIMITS.media);
    const { size, problem } = this.scene;
    checkLimit(problem?.isLimit ? Infinity : size, { bytes: LIMITS.media, purpose });
    const { refusal, isCutOff, damage } = await ask({ type: 'vet' });
    if (refusal) throw new Error(refusal);
    const cutOff =
      'Partial: the Base64 is sound, but the file in it stops before its end. The text may have been cut off.';
    if (isCutOff && !problem) this.warn(cutOff);
    if (damage && !problem) this.warn(`The Base64 is sound, but the file in it is damaged: ${damage}.`);
    return new Blob(await this.readAll(size), { type: this.mime });
  }

  /** A few reads are under way at a time, so that the host decodes one while another travels. */
  private async readAll(size: number): Promise<Blob[]> {
    const progress = new ProgressLine();
    this.show(element('div', { class: 'loading' }, progress.element));
    const parts: Blob[] = [];
    let next = 0;
    const keepReading = async (): Promise<void> => {
      for (let part = next++; part * LARGEST_READ < size; part = next++) {
        parts[part] = new Blob([await ask({ type: 'read', start: part * LARGEST_READ, length: LARGEST_READ })]);
        this.signal.throwIfAborted();
        progress.show(size <= LARGEST_READ, (part * LARGEST_READ) / size);
      }
    };
    await Promise.all(Array.from({ length: READS_AT_ONCE }, keepReading));
    return parts;
  }
}

/** An address for the blob, until the signal is given. */
export function addressFor(blob: Blob, signal: AbortSignal): string {
  signal.throwIfAborted();
  const address = URL.createObjectURL(blob);
  signal.addEventListener('abort', () => URL.revokeObjectURL(address));
  return address;
}
