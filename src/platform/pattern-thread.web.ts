import { PatternThread, SEARCH_LINES } from './pattern-requests';

export function startPatternThread(pattern: RegExp): PatternThread {
  const code = `onmessage = ({ data }) => postMessage((${SEARCH_LINES})(data));`;
  const address = URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
  const worker = new Worker(address);
  const terminate = (): void => {
    worker.terminate();
    URL.revokeObjectURL(address);
  };
  const thread = new PatternThread(pattern, { postMessage: (request) => worker.postMessage(request), terminate });
  worker.onmessage = ({ data }: MessageEvent<number[]>): void => thread.answer(data);
  worker.onerror = ({ message }): void => thread.stop(new Error(message));
  return thread;
}
