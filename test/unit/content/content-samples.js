const { deflateRawSync } = require('node:zlib');

const little = (width, number) => Buffer.from(new BigUint64Array([BigInt(number)]).buffer).subarray(0, width);

/** Its checksums are zero, as listing it reads none. */
function zip(files) {
  const [bodies, index] = [[], []];
  let at = 0;
  for (const [name, content] of Object.entries(files)) {
    const packed = deflateRawSync(content);
    const facts = [20, 0x800, 8, 0, 33, 0, 0].map((number) => little(2, number));
    const sizes = [little(4, packed.length), little(4, Buffer.byteLength(content)), little(4, Buffer.byteLength(name))];
    const body = Buffer.concat([Buffer.from('PK\x03\x04'), ...facts, ...sizes, Buffer.from(name), packed]);
    index.push(Buffer.from('PK\x01\x02\x14\0'), ...facts, ...sizes, Buffer.alloc(10), little(4, at), Buffer.from(name));
    bodies.push(body);
    at += body.length;
  }
  const [count, size] = [little(2, bodies.length), little(4, Buffer.concat(index).length)];
  const end = [Buffer.from('PK\x05\x06\0\0\0\0'), count, count, size, little(4, at), Buffer.alloc(2)];
  return Buffer.concat([...bodies, ...index, ...end]);
}

/** Each field as "path/to/name: value". */
const linesOf = (fields, path = '') =>
  fields.flatMap(({ name, value, children }) => [
    ...(value === undefined ? [] : [`${path}${name}: ${value}`]),
    ...linesOf(children ?? [], `${path}${name}/`),
  ]);

module.exports = { linesOf, zip };
