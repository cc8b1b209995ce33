#!/usr/bin/env node
import { USAGE } from './cli/arguments';
import { COMMANDS } from './cli/commands';
import { parseWithRealNames } from './cli/real-names';
import { clearProgress, say, sayError } from './cli/report';
import { nameOf } from './cli/run';
import { ReaderGone, writeStandardOutput } from './cli/standard-streams';
import { Base64Error, hasCode } from './codec/errors';
import { utf8Bytes } from './platform/bytes';

declare const PRODUCT_VERSION: string;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

async function main(): Promise<number> {
  const stopping = new AbortController();
  // Under npx, one Ctrl-C arrives twice. The second must not cut the cleaning up short.
  for (const signal of STOP_SIGNALS) process.on(signal, () => stopping.abort(signal));
  // Past a file size limit, the write should fail with a message, and not end the process.
  if (process.platform !== 'win32') process.on('SIGXFSZ', () => undefined);

  let name = 'base64-lens';
  // grep keeps 1 for finding nothing.
  let trouble = 1;
  try {
    const call = parseWithRealNames(process.argv.slice(2));
    if (!('file' in call)) {
      await writeStandardOutput(utf8Bytes(call.command === 'help' ? USAGE : `${PRODUCT_VERSION}\n`));
      return 0;
    }
    name = nameOf(call.file);
    if (call.command === 'grep') trouble = 2;
    return await COMMANDS[call.command]({ ...call, name, signal: stopping.signal });
  } catch (error) {
    if (error instanceof ReaderGone) return 0;
    if (error instanceof Base64Error) sayError(name, error);
    else say(`base64-lens: ${error instanceof Error ? error.message : String(error)}`);
    return hasCode(error, 'invalid-option', 'unknown-charset') ? 2 : trouble;
  } finally {
    clearProgress();
    if (stopping.signal.aborted) endBy(stopping.signal.reason as NodeJS.Signals);
  }
}

/** Once nothing is left behind, the signal takes its course, so that a shell's loop stops too. */
function endBy(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal);
  // Windows can receive SIGHUP, but not send it.
  process.kill(process.pid, process.platform === 'win32' ? 'SIGKILL' : signal);
}

void main().then((status) => (process.exitCode = status));
