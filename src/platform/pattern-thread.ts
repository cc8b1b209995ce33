import { workerThreads } from './node-modules';
import { PatternThread, SEARCH_LINES } from './pattern-requests';

export function startPatternThread(pattern: RegExp): PatternThread {
  const code = `const { parentPort: port } = require('node:worker_threads');
    port.on('message', (request) => port.postMessage((${SEARCH_LINES})(request)));`;
  const worker = new (workerThreads().Worker)(code, { eval: true });
  const thread = new PatternThread(pattern, worker);
  worker.on('message', (places: number[]) => thread.answer(places)).on('error', (error) => thread.stop(error));
  return thread;
}
