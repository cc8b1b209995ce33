// What keybindings, scripts and other extensions rely on. Add to these lists; never take from them.
const words = (text) => text.trim().split(/\s+/).sort();

module.exports = {
  commands: words(`
    encode encodeAs decode decodeAs export copyDecoded encodeFile decodeFile extractAll preview previewClipboard
    copyAsDataUri insertFile editDecoded replaceWithFile moveToFile embedFile nextPayload previousPayload
    toggleInline toggleCollapse encodeDocument openDecoded compareDecoded search clearSearch toStringData toData
    goToSource editInSource previewVariable`),
  settings: words(`
    encode.alphabet encode.padding encode.wrap encode.charset decode.policy thumbnails.enabled thumbnails.height
    hover.enabled hover.text hover.imageSize hover.textLength diagnostics.enabled collapse.enabled collapse.minLength`),
  viewTypes: words('preview previewAny'),
  libraryExports: words(`
    Base64Error Decoder Encoder createDecodeStream createEncodeStream decode decodeFile decodeJson decodedLength
    encode encodeFile encodeJson encodedLength findPayloads inspect isBase64 parseDataUri replacePayload tryDecode`),
  commandLines: [
    'encode in -o out --alphabet url -w 4 --eol crlf --no-padding --gzip --hex',
    'encode - --output out --wrap 4 --data-uri --charset gbk',
    'decode in -o out --alphabet ordered --policy strict --no-padding --unpack --hex',
    'decode - --output out --text --charset gbk',
    'scan in --json',
    'scan a b -o out',
    'grep pattern a b -i -F --json -o out',
    'reveal in -o out',
    'encode --lines --base 32',
    'decode --lines --base 58 --unpack-all',
    'inspect in --json --as cbor --key key -o out',
    'extract in -o out --unpack',
    'decode in --name a --at 1:2 --type yaml',
    'inspect in --name a --at 1:2 --type json',
    'replace in --name a --at 1:2 --with new --force --type env -o out',
    'replace in --name a --with - --in-place',
  ],
};
