// Puts other people's text into Markdown, where it stays text.
import { printable } from '../content/names';

/** One line. With every mark escaped, not even an address becomes a link. */
export function literal(text: string): string {
  return printable(text).replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

/** Joiners shape emoji and many scripts. Other invisible characters could disguise the text, so they are spelled out. */
const SPELLED_OUT = /[^\n\t\u200c\u200d]+/gu;

/** VS Code's own `appendCodeblock` misses a fence that is indented. */
export function codeBlock(text: string, language: string): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${text.replaceAll('\r\n', '\n').replace(SPELLED_OUT, printable)}\n${fence}`;
}

const LONGEST_CELL = 300;

export function table(rows: [name: string, value: string][]): string {
  const cell = (value: string): string =>
    literal(value.length > LONGEST_CELL ? `${value.slice(0, LONGEST_CELL)}…` : value);
  return [
    '| | |',
    '|:--|:--|',
    ...rows.map(([name, value]) => `| ${name && `**${cell(name.trim())}**`}&emsp; | ${cell(value)} |`),
  ].join('\n');
}

export function commandLink(title: string, tooltip: string, command: string, argument: object): string {
  // VS Code undoes percent escapes twice, which would change the JSON if it held any of its own.
  const json = JSON.stringify([argument]).replaceAll('%', '\\u0025');
  const query = encodeURIComponent(json).replaceAll('(', '%28').replaceAll(')', '%29');
  return `[${title}](command:${command}?${query} "${tooltip}")`;
}
