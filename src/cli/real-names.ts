// Node hands over an argument with U+FFFD for each byte that is not UTF-8. This finds the names that were meant.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { nameFromBytes, systemPath } from '../platform/disk/file-names';
import { parseCall, wrongCall, type Call, type CommandCall } from './arguments';
import { say } from './report';

const LOST = '\ufffd';

const asNodeHasIt = (name: string): string => systemPath(name).toString();

/** Linux keeps the arguments' bytes. Undefined on other systems. */
function realArguments(args: string[]): string[] | undefined {
  try {
    const real = nameFromBytes(readFileSync('/proc/self/cmdline'))
      .split('\0')
      .slice(-args.length - 1, -1);
    return args.every((each, index) => each === asNodeHasIt(real[index])) ? real : undefined;
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(systemPath(folder || '.'), 'buffer').map(nameFromBytes);
  } catch {
    // Opening the file names the cause.
    return [];
  }
}

/** A launcher such as npx has lost the bytes before we start, but the folders on the way still have them. */
function lookedUp(path: string): string {
  let found = '';
  for (const part of path.split(/(\/)/)) {
    const isLost = part.includes(LOST) && !existsSync(systemPath(found + part));
    const fitting = isLost ? namesIn(found).filter((name) => asNodeHasIt(name) === part) : [];
    if (fitting.length > 1)
      throw wrongCall(
        `${path} is not UTF-8, and as it arrived it fits ${fitting.length} names. Give the file on standard input.`,
      );
    found += fitting[0] ?? part;
  }
  if (found !== path) say(`${found}: note: This is the only name that fits ${path}.`);
  return found;
}

/** Only paths get their bytes back. A pattern or a key is compared with text, which has U+FFFD for such bytes too. */
export function parseWithRealNames(args: string[]): Call {
  const call = parseCall(args);
  if (!('file' in call) || !args.some((each) => each.includes(LOST))) return call;
  const real = parseCall(realArguments(args) ?? args) as CommandCall;
  const paths = real.paths.map(lookedUp);
  const { output, with: content, key } = real.flags;
  if (content) call.flags.with = lookedUp(content);
  if (key) call.flags.key = lookedUp(key);
  // Only its folder is looked up: a new file's name may fit another file, which would be overwritten.
  if (output) call.flags.output = output.replace(/^.*\//s, lookedUp);
  return { ...call, file: paths[0], paths };
}
