// Quick picks that show a sample of each result, with the last choice on top.
import * as vscode from 'vscode';
import { ALPHABETS, isAlphabet } from '../codec/alphabets';
import { Base64Error } from '../codec/errors';
import { withoutIcons } from '../editor/messages';
import { setting } from '../editor/settings';
import { cancelled } from '../platform/failures';
import type { Reading } from '../text/reading';
import { OTHER_CHARSET, type Form } from './forms';

export const SAMPLE_LENGTH = 72;
/** So many bytes decide which charsets are offered. */
export const CHARSET_SAMPLE_SIZE = 16 * 1024;
const NO_RESULT = '$(circle-slash) ';

/** Maps each pick's title to the id last chosen. A new format needs a new key. */
const STORAGE_KEY = 'lastChoices.v1';
let storage: vscode.Memento | undefined;

export function keepChoicesIn(memento: vscode.Memento): void {
  storage = memento;
}

export interface Choice extends vscode.QuickPickItem {
  id: string;
}

/** Resolves to the chosen id. `ranked` choices are in order of likelihood, so the last one is not remembered. */
export async function pick(title: string, choices: Choice[] | Promise<Choice[]>, ranked = false): Promise<string> {
  const last = storage?.get<Record<string, string>>(STORAGE_KEY) ?? {};
  const rank = ({ id, detail }: Choice): number => (id === last[title] ? -1 : detail?.startsWith(NO_RESULT) ? 1 : 0);
  const ordered = Promise.resolve(choices).then((all) => all.toSorted((one, other) => rank(one) - rank(other)));
  const chosen = await vscode.window.showQuickPick(ordered, { title, matchOnDescription: true });
  if (!chosen) throw cancelled();
  if (!ranked) void storage?.update(STORAGE_KEY, { ...last, [title]: chosen.id });
  return chosen.id;
}

/** One line that shows the start of a result, or why there is none. */
export async function sampleLine(
  scope: vscode.ConfigurationScope,
  result: () => string | Promise<string>,
): Promise<string | undefined> {
  try {
    const text = await result();
    if (!setting('hover.text', scope)) return undefined;
    const start = text.slice(0, SAMPLE_LENGTH).replace(/\r?\n/g, ' ↵ ').replaceAll('\t', ' ');
    return withoutIcons(start) + (text.length > SAMPLE_LENGTH ? '…' : '');
  } catch (error) {
    if (!(error instanceof Base64Error)) throw error;
    return NO_RESULT + withoutIcons(error.reason);
  }
}

/** Resolves to the chosen reading's charset. */
export function pickReading(title: string, readings: Reading[], scope: vscode.ConfigurationScope): Promise<string> {
  const choices = readings.map(async ({ charset, text }) => ({
    id: charset,
    label: charset,
    detail: await sampleLine(scope, () => text),
  }));
  return pick(title, Promise.all(choices), true);
}

export function pickForm(
  title: string,
  forms: Record<string, Form>,
  scope: vscode.ConfigurationScope,
  sampleOf: (form: string) => Promise<string>,
): Promise<string> {
  const choices = Object.entries(forms).map(async ([id, { label, description }]) => {
    const detail = id === OTHER_CHARSET ? 'Choose from a sample of each' : await sampleLine(scope, () => sampleOf(id));
    return { id, label, description, detail };
  });
  return pick(title, Promise.all(choices));
}

export async function askForAlphabet(): Promise<string> {
  const prompt = 'The 64 characters in order, and as a 65th the padding if it is not "="';
  const validateInput = (text: string): string | undefined =>
    isAlphabet(text) ? undefined : `It takes 64 or 65 different ASCII characters, and has ${new Set(text).size}.`;
  const alphabet = await vscode.window.showInputBox({
    title: 'Another Alphabet',
    prompt,
    value: ALPHABETS.standard,
    validateInput,
  });
  if (alphabet === undefined) throw cancelled();
  return alphabet;
}
