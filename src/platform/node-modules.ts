/* eslint-disable @typescript-eslint/no-require-imports -- loaded on first use, and from synchronous code */
// Those of Node's modules that take milliseconds to load, which a small job should not pay.
import type * as Crypto from 'node:crypto';
import type * as WorkerThreads from 'node:worker_threads';
import type * as Zlib from 'node:zlib';
import { lazily } from './libraries';

export const crypto = lazily<typeof Crypto>(() => require('node:crypto'));
export const workerThreads = lazily<typeof WorkerThreads>(() => require('node:worker_threads'));
export const zlib = lazily<typeof Zlib>(() => require('node:zlib'));
