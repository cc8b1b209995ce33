import * as vscode from 'vscode';
import type { Base64Error } from '../codec/errors';
import { foundAt, shortValueAt } from '../editor/payload-at';
import { setting } from '../editor/settings';
import { documentSource, placeIn, rangeOf } from '../editor/sources';
import type { Found } from '../locate/find';
import type { Remark } from './details';
import { isMarked } from './diagnostics';
import { explain, type Explanation } from './explanation';
import { hoverFrame } from './frames';
import { commandLink, literal } from './markdown';
import { offersFor, type Offer } from './offers';
import type { PictureStore } from './picture-store';
import { unlessEdited } from './refresher';

const SEPARATOR = ' · ';

function remarkOn(error: Base64Error, document: vscode.TextDocument): Remark {
  if (error.offset === undefined) return { text: error.message, isWarning: true };
  const { line, column } = placeIn(document, error.offset);
  return { text: `Line ${line}, column ${column}: ${error.reason}`, isWarning: true, isFlaw: true };
}

function summaryOf({ title, facts }: Explanation, remarks: Remark[], offers: Offer[]): vscode.MarkdownString {
  const sentences = remarks.map(({ text, isWarning }) => (isWarning ? '$(warning) ' : '') + literal(text));
  const lines = [
    [`**${literal(title)}**`, ...facts.map(literal)].join(SEPARATOR),
    sentences.join(' '),
    offers.map(({ short, title, command, options }) => commandLink(short, title, command, options)).join(SEPARATOR),
  ];
  const summary = new vscode.MarkdownString(lines.filter(Boolean).join('  \n'), true);
  summary.isTrusted = { enabledCommands: offers.map(({ command }) => command) };
  return summary;
}

class HoverProvider implements vscode.HoverProvider {
  /** A pointer that moves along a payload asks again and again while the first answer is on its way. */
  private readonly underWay = new WeakMap<Found, Promise<Explanation>>();

  constructor(private readonly pictures: PictureStore) {}

  provideHover(
    document: vscode.TextDocument,
    position: vscode.Position,
  ): Promise<vscode.Hover | undefined> | undefined {
    return setting('hover.enabled', document) ? this.hoverAt(document, position).catch(unlessEdited) : undefined;
  }

  private async hoverAt(document: vscode.TextDocument, position: vscode.Position): Promise<vscode.Hover | undefined> {
    const offset = document.offsetAt(position);
    const found = (await foundAt(document, offset)) ?? (await shortValueAt(document, offset));
    if (!found) return undefined;
    const range = rangeOf(document, found);
    const explanation = await this.explain(document, found);
    const { error, picture } = explanation;
    const isSaid = isMarked(document, position);
    const remarks = [...(error ? [remarkOn(error, document)] : []), ...explanation.remarks].filter(
      ({ isFlaw }) => !(isFlaw && isSaid),
    );

    let { markdown } = explanation;
    if (picture) {
      const frame = hoverFrame(picture, setting('hover.imageSize', document));
      const uri = await this.pictures.uriOf(picture, frame);
      // A data URI must keep its commas and semicolons, and a path must not keep its spaces and brackets.
      if (uri)
        markdown = `![${literal(explanation.title)}](${uri.toString(uri.scheme === 'data')}|width=${frame.shown.width},height=${frame.shown.height})`;
      else remarks.push({ text: `Not drawn: ${this.pictures.obstacle}.`, isWarning: true });
    }
    // What is over a limit, or packed badly, can still be saved as it is.
    const isDamaged = error?.offset !== undefined;
    const offers = offersFor(document, found, { ...explanation, isText: explanation.isText && !error, isDamaged });
    const content = markdown ? [new vscode.MarkdownString(markdown)] : [];
    return new vscode.Hover([summaryOf(explanation, remarks, offers), ...content], range);
  }

  private explain(document: vscode.TextDocument, found: Found): Promise<Explanation> {
    const options = {
      showsText: setting('hover.text', document),
      textLength: setting('hover.textLength', document),
      now: Date.now(),
    };
    const explanation =
      this.underWay.get(found) ??
      explain(documentSource(document), { ...found }, options).finally(() => this.underWay.delete(found));
    this.underWay.set(found, explanation);
    return explanation;
  }
}

export function registerHover(pictures: PictureStore): vscode.Disposable {
  // A pattern ranks as high as a language does. Under CSS's own hover, the picture would be cut off.
  return vscode.languages.registerHoverProvider(['*', { pattern: '**' }], new HoverProvider(pictures));
}
