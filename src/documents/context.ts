// Follows a document as it is copied, to know what kind of value the place at hand is in.
export type Language = 'json' | 'yaml' | 'markup' | 'csv' | 'other';

const BY_NAME: [RegExp, Language][] = [
  [/(?:^|\.)(?:json[cl5]?|ndjson|har|ipynb|gltf|map|tfstate)$/i, 'json'],
  [/(?:^|\.)(?:ya?ml|dockercompose|helm|kubeconfig)$/i, 'yaml'],
  [/(?:^|\.)(?:xml|x?html?|svg|plist|xsl|resx|rss)$/i, 'markup'],
  [/(?:^|\.)csv$/i, 'csv'],
];
/** Comments, and then a document's start, or a key and a second line that is a key or an item too. */
const YAML_START =
  /^(?:(?:#.*)?\r?\n)*(?:---|(?:- )?[\w."'/-]+:(?: .*)?\r?\n(?:\s*#.*\r?\n)*\s*(?:- |[\w."'/-]+:\s|$))/;
const MAIL_START = /^(?:From|To|Subject|Date|Received|Return-Path|MIME-Version|Content-Type|Delivered-To|dn):/m;

/** `name` is a file's name or an editor's language. Where it says nothing, the text's start does. */
export function languageOf(name: string, head: string): Language {
  const named = BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  const start = head.replace(/^[\ufeff\uffff]+/, '');
  if (named) return named;
  if (/^\s*<[?!\w]/.test(start)) return 'markup';
  return YAML_START.test(start) && !MAIL_START.test(start.slice(0, 200)) ? 'yaml' : 'other';
}

const BLOCK_HEADER = /(?:^|[:-] +)(?:[!&]\S+ +){0,2}[|>][+\d-]{0,2}(?: +#.*| *)\r?$/;
const KEPT_LENGTH = 2048;

export class Context {
  /** The line so far, or its end, and the column where its text starts. */
  line = '';
  /** Whether the line has opened a double quote. */
  isQuoted = false;
  private isEscaped = false;
  /** The indentation of the key whose block scalar goes on. */
  private blockParent = -1;

  constructor(
    readonly language: Language,
    public lineEnd: string,
  ) {}

  /** Whether the line at hand is part of a YAML block scalar. */
  get isInBlock(): boolean {
    return this.blockParent >= 0 && this.line.search(/[^ ]|$/) > this.blockParent;
  }

  add(text: string): void {
    const last = text.lastIndexOf('\n');
    if (last >= 0) {
      this.lineEnd = (last > 0 ? text[last - 1] : this.line.at(-1)) === '\r' ? '\r\n' : '\n';
      if (this.language === 'yaml') for (const line of (this.line + text.slice(0, last)).split('\n')) this.pass(line);
      this.line = '';
      this.isQuoted = this.isEscaped = false;
    }
    for (let at = last + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 0x22 && !this.isEscaped) this.isQuoted = !this.isQuoted;
      this.isEscaped = code === 0x5c && !this.isEscaped;
    }
    this.line += text.slice(last + 1);
    if (this.line.length > KEPT_LENGTH) this.line = this.line.slice(0, 256) + this.line.slice(-KEPT_LENGTH / 2);
  }

  private pass(line: string): void {
    const indent = line.search(/\S/);
    if (indent < 0 || (this.blockParent >= 0 && indent > this.blockParent)) return;
    this.blockParent = BLOCK_HEADER.test(line.slice(-200)) ? parentIndent(line) : -1;
  }
}

/** Of the key on the line, or of its dash where it has no key. */
export function parentIndent(line: string): number {
  const [lead = ''] = /^ *(?:- +)*/.exec(line) ?? [];
  return /:(?: |$)/.test(line) ? lead.length : Math.max(0, lead.lastIndexOf('-'));
}
