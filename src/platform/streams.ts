export { Transform, type TransformCallback } from 'node:stream';
