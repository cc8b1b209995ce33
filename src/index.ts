export * from './index.web';
export { decodeFile, encodeFile, type FileOptions, type FileResult } from './io/files';
export type { Progress } from './platform/input';
export { createDecodeStream, createEncodeStream } from './library/streams';
export type { DecodeStream, DecodeStreamOptions, EncodeStream, StreamOptions } from './library/streams';
export type { DecodeJobOptions as DecodeFileOptions } from './pipeline/decode-job';
export type { EncodeJobOptions as EncodeFileOptions } from './pipeline/encode-job';
