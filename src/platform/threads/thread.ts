// The entry of a thread. It is built into a file of its own.
import { parentPort } from 'node:worker_threads';
import { startKernel } from '../../codec/kernel';
import { systemCode } from '../failures';
import { Share, type Order } from './blocks';

/** A report of progress; or the last one for an order, with the system's code if a write failed. */
export type Report = { reached: number } | { failure: string | undefined };

const kernel = startKernel();
const report = (message: Report): void => parentPort?.postMessage(message);

parentPort?.on('message', (order: Order) => {
  try {
    if (kernel) new Share(kernel, order).convert((reached) => report({ reached }));
    report({ failure: undefined });
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    report({ failure: systemCode(error) });
  }
});
