/** Follows the threads that this process starts from now on. It stands alone, so that it can run in another process. */
function watchThreads() {
  const seen = { started: 0, running: 0, reports: 0, reached: 0, stop: () => process.off('worker', follow) };
  function follow(worker) {
    seen.started++;
    seen.running++;
    worker.on('exit', () => seen.running--);
    worker.prependListener('message', ({ reached }) => {
      if (reached === undefined) return;
      seen.reached = Math.max(seen.reached, reached);
      if (seen.reports++ === 0) seen.onFirstReport?.(worker);
    });
  }
  process.on('worker', follow);
  return seen;
}

module.exports = { watchThreads };
