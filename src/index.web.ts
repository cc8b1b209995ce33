// The library, as far as it needs neither files nor Node's streams.
export type { Alphabet } from './codec/alphabets';
export { Base64Error, type ErrorCode } from './codec/errors';
export { encodedLength } from './codec/lengths';
export type { Note } from './codec/notes';
export type { Policy } from './codec/options';
export { parseDataUri, type DataUri } from './library/data-uri';
export { decode, decodedLength, Decoder, isBase64, tryDecode, type DecodeOptions } from './library/decoder';
export { encode, Encoder, type EncodeOptions } from './library/encoder';
export { decodeJson, encodeJson } from './library/json';
export { findPayloads, type DocumentOptions } from './io/find-payloads';
export type { Found } from './io/found';
export { replacePayload, type ReplaceOptions } from './io/replace-payload';
export { inspect, type InspectOptions } from './content/kinds';
export type { Field, Inspection } from './content/tree';
