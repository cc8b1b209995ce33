// Asks what to search for, with the Search view's two switches.
import * as vscode from 'vscode';
import { patternOf, type Query } from '../documents/matcher';
import { withoutIcons } from '../editor/messages';
import { cancelled } from '../platform/failures';

const SWITCHES = [
  { key: 'matchCase', icon: 'case-sensitive', name: 'Match Case' },
  { key: 'regex', icon: 'regex', name: 'Use Regular Expression' },
] as const;

/** A query may be a secret, so it lasts only as long as the window. */
let last: Query = { query: '' };

export function askForQuery(given: Partial<Query>, scope: string): Promise<Query> {
  const query = { ...last, ...given };
  const box = vscode.window.createInputBox();
  function update(): void {
    query.query = box.value;
    box.prompt = `${query.regex ? 'A regular expression' : 'Text'} to find inside Base64, ${query.matchCase ? 'in this' : 'in any'} case.`;
    try {
      patternOf(query);
      box.validationMessage = undefined;
    } catch (error) {
      box.validationMessage = (error as Error).message;
    }
  }
  box.title = `Search Decoded Content${scope && ` in ${withoutIcons(scope)}`}`;
  box.value = last.query;
  box.buttons = SWITCHES.map(({ icon, name }) => ({ iconPath: new vscode.ThemeIcon(icon), tooltip: name }));
  box.onDidChangeValue(update);
  box.onDidTriggerButton((button) => {
    const { key } = SWITCHES[box.buttons.indexOf(button)];
    query[key] = !query[key];
    update();
  });
  update();
  box.show();
  return new Promise<Query>((resolve, reject) => {
    box.onDidAccept(() => box.value && !box.validationMessage && resolve((last = query)));
    box.onDidHide(() => reject(cancelled()));
  }).finally(() => void box.dispose());
}
