// Documents that hold one payload, by the kind that the finder gives it.
const { wrapped } = require('../samples');
const { crlf, escaped, hex, indented, lines, pem, pgp, urlSafe } = require('./parts');

const uri = (b) => `data:image/png;base64,${b}`;
const part = (b, headers) => `Content-Type: image/png\nContent-Transfer-Encoding: ${headers}\n\n${wrapped(b, 76)}\n`;
const mail = (body) =>
  `From: a@example.org\nContent-Type: multipart/mixed; boundary="b1"\n\n--b1\n\nSee the file.\n--b1\n${body}--b1--\n`;
const literals = (text, between) => text.trim().replace(/.+/g, '"$&\\n"').replaceAll('\n', between);
const secret = (data) => ({ apiVersion: 'v1', data, kind: 'Secret', metadata: { name: 'db' } });

module.exports = {
  'data-uri': {
    CSS: (b) => `.logo{background:url(${uri(b)}) no-repeat}\n`,
    'CSS, quoted and continued': (b) => `.logo { background: url("${wrapped(uri(b), 70, '\\\n')}"); }`,
    'CSS font': (b) => `@font-face{src:url(${uri(b)}?#iefix) format("eot")}`,
    HTML: (b) => `<p>Grüße <img alt="logo" src="${uri(b)}"></p>`,
    'HTML, unquoted': (b) => `<img src=${uri(b)} alt=logo>`,
    'HTML, wrapped': (b) => `<img src="${uri(`\n${wrapped(b, 76)}\n`)}" />`,
    'HTML, escaped': (b) => `&lt;img src=&quot;${uri(b)}&quot;&gt;`,
    'HTML with references': (b) => `<img src="${escaped(uri(b), (c) => `&#x${hex(c)};`)}">`,
    'style attribute': (b) => `<div style="background:url(&quot;${uri(b)}&quot;)">`,
    srcset: (b) => `<img srcset="${uri(b)} 2x, b.png 1x">`,
    Inkscape: (b) => `<image xlink:href="${uri(wrapped(b, 76, '&#10;'))}" />`,
    'older Inkscape': (b) => `<image xlink:href="${uri(wrapped(b, 76, ' '))} " />`,
    Markdown: (b) => `# Title\n\n![logo](${uri(b)} "The logo")\n`,
    'Markdown reference': (b) => `[logo]: ${uri(b)}\nSome more words.\n`,
    prose: (b) => `Open ${uri(b)} in a browser.`,
    'end of a sentence': (b) => `It is ${uri(b)}.\n`,
    'JSON from PHP': (b) => JSON.stringify({ image: uri(b) }).replaceAll('/', '\\/'),
    'HTML inside JSON': (b) => JSON.stringify({ html: `<img src="${uri(b)}">` }),
    'joined literals': (b) => `const logo = '${uri('')}' +\n${lines(b, 50, (line) => `  '${line}'`, ' +\n')};\n`,
    CSV: (b) => `id,image,note\n1,"${uri(b)}",fine\n`,
    YAML: (b) => `icon: ${uri(b)}\nname: logo\n`,
    'a query': (b) => `https://example.org/?image=${encodeURIComponent(uri(b))}&size=2`,
    'codecs with a comma': (b) => `{"clip":"data:video/webm;codecs=vp8,opus;base64,${b}"}`,
    'no subtype': (b) => `<img src="data:image;base64,${b}">`,
  },
  'source-map': {
    script: (b) => `run();\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${b}\n`,
    stylesheet: (b) => `a{}\n/*# sourceMappingURL=data:application/json;base64,${b} */\n`,
    'stylesheet, tight': (b) => `a{}\n/*# sourceMappingURL=data:application/json;base64,${b}*/`,
    eval: (b) => `eval("run();\\n//# sourceMappingURL=data:application/json;base64,${b}\\n//# sourceURL=a.js\\n");`,
  },
  pem: {
    plain: pem,
    'CRLF, with text round it': (b) => crlf(`subject=CN = Größe\n${pem(b)}issuer=CN = b\n`),
    CR: (b) => pem(b).replaceAll('\n', '\r'),
    headers: (b) => pem(b, 'RSA PRIVATE KEY', 'Proc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,0123456789ABCDEF\n\n'),
    'a folded header': (b) => pem(b, 'MESSAGE', 'Comment: one\n two\n\n'),
    'a hyphen in the label': (b) => pem(b, 'PRIVACY-ENHANCED MESSAGE'),
    'a label in mixed case': (b) => pem(b, 'OpenVPN key_v1'),
    indented: (b) => `tls:\n  cert: |\n${pem(b).replace(/^(?=.)/gm, '    ')}  port: 443\n`,
    'on one line': (b) => pem(b).replaceAll('\n', ' '),
    'with no breaks': (b) => pem(b).replaceAll('\n', ''),
    'inside JSON': (b) => JSON.stringify({ type: 'service_account', private_key: pem(b, 'PRIVATE KEY') }),
    'inside JSON, twice': (b) => JSON.stringify({ config: JSON.stringify({ key: crlf(pem(b)) }) }),
    'inside XML': (b) => `<cert>${pem(b).replaceAll('\n', '&#xD;\n')}</cert>`,
    'in a .env file': (b) => `KEY="${pem(b).replaceAll('\n', '\\n')}"\nPORT=1\n`,
    'in C': (b) => `const char *ca =\n  ${literals(pem(b), ' \\\n  ')};\n`,
    'in Java': (b) => `String ca = ${literals(pem(b), '\n  + ')};\n`,
    'in a list of lines': (b) => JSON.stringify(pem(b).trim().split('\n'), null, 2),
    'in a query': (b) => `cert=${encodeURIComponent(pem(b))}&a=1`,
    'from a word processor': (b) => pem(b).replaceAll('-----', '—–'),
    SSH2: (b) =>
      `---- BEGIN SSH2 PUBLIC KEY ----\nComment: "a \\\nkey"\n${wrapped(b, 70)}\n---- END SSH2 PUBLIC KEY ----\n`,
  },
  pgp: {
    plain: pgp,
    headers: (b) => crlf(pgp(b, 'Version: 2\nComment: https://example.org/a=b\n')),
    'an empty header': (b) => pgp(b, 'Comment:\n'),
    'no checksum': (b) => pgp(b).replace(/^=.{4}\n/m, ''),
    'inside JSON': (b) => escaped(JSON.stringify({ key: pgp(b) }), (c) => `\\u${hex(c, 4)}`),
    'on one line': (b) => pgp(b).replaceAll('\n', ' '),
    'in an apt source': (b) =>
      `Signed-By:\n${pgp(b)
        .replace('\n\n', '\n.\n')
        .replace(/^(?=.)/gm, ' ')}`,
    'a clear signature': (b) =>
      `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\nHello\n${pgp(b).replaceAll('MESSAGE', 'SIGNATURE')}`,
  },
  mime: {
    'a part': (b) => part(b, 'base64'),
    'a mail': (b) => crlf(mail(part(b, 'BASE64\nContent-Disposition: attachment;\n filename="a.png"'))),
    'CR lines': (b) => mail(part(b, 'base64')).replaceAll('\n', '\r'),
    'a folded header': (b) => mail(part(b, '\n base64')),
    'a comment': (b) => mail(part(b, 'base64 (as usual)')),
    'blank lines': (b) => mail(`${part(b, 'base64\n')}\n\n`),
    'a mailbox': (b) => `From a Mon Jan  1\n${part(b, 'base64')}\nFrom b Mon Jan  1\nSubject: next\n\nHello\n`,
  },
  ldif: {
    folded: (b) => `dn: cn=a\n${wrapped(`jpegPhoto:: ${b}`, 76, '\n ')}\nsn: b\n`,
    'an option, CRLF': (b) => crlf(`dn: cn=a\n${wrapped(`userCertificate;binary:: ${b}`, 78, '\n ')}\n\ndn: cn=b\n`),
    'on the next line': (b) => `dn: cn=a\nphoto::\n${indented(b, 76, ' ')}\nsn: b\n`,
  },
  vcard: {
    'version 3': (b) => crlf(`BEGIN:VCARD\n${wrapped(`PHOTO;ENCODING=b;TYPE=PNG:${b}`, 75, '\n ')}\nEND:VCARD\n`),
    'version 2.1': (b) => crlf(`BEGIN:VCARD\nPHOTO;PNG;ENCODING=BASE64:\n${indented(b, 72, '  ')}\n\nEND:VCARD\n`),
    iCalendar: (b) => `${wrapped(`ATTACH;FMTTYPE=image/png;ENCODING=BASE64;VALUE=BINARY:${b}`, 74, '\n\t')}\nEND:A\n`,
  },
  'yaml-binary': {
    block: (b) => `logo: !!binary |\n${indented(b, 76, '  ')}\nname: a\n`,
    quoted: (b) => `logo: !!binary "\\\n${lines(b, 60, (line) => ` ${line}`, '\\\n')}"\n`,
    Ruby: (b) => `- !binary |-\n${indented(b, 60, '  ')}\n- next\n`,
    flow: (b) => `{ logo: !!binary ${b}, name: a }`,
  },
  dkim: {
    folded: (b) =>
      crlf(`DKIM-Signature: v=1; d=example.org;\n\th=from:to;\n\t${wrapped(`b=${b}`, 72, '\n\t')}\nSubject: a\n`),
  },
  notebook: {
    string: (b) => JSON.stringify({ data: { 'image/png': `${b}\n`, 'text/plain': ['<Figure>'] } }, null, 1),
    lines: (b) => JSON.stringify({ data: { 'image/png': `${wrapped(b, 76)}\n`.match(/.+\n/g) } }, null, 1),
  },
  secret: {
    YAML: (b) => `apiVersion: v1\nkind: Secret\ndata:\n  a.png: ${b}\n`,
    'YAML, kind last': (b) => crlf(`data:\n  # a comment\n  a: "${b}" # another\nkind: Secret\n`),
    'YAML block': (b) => `kind: Secret\ndata:\n  a: |\n${indented(b, 64, '    ')}\ntype: Opaque\n`,
    'YAML list': (b) => `items:\n- apiVersion: v1\n  data:\n    a: ${b}\n  kind: Secret\nkind: List\n`,
    'YAML flow': (b) => `kind: Secret\ndata: { a: ${b} }\n`,
    JSON: (b) => JSON.stringify(secret({ a: b }), null, 4),
    'JSON with spaced colons': (b) => JSON.stringify(secret({ a: b }), null, 2).replaceAll('":', '" :'),
    'a ConfigMap': (b) => `kind: ConfigMap\ndata:\n  a: text\nbinaryData:\n  b: ${b}\n`,
  },
  bare: {
    JSON: (b) => JSON.stringify({ id: 7, title: 'Größe', file: b, more: [1] }),
    'JSON, URL alphabet': (b) => JSON.stringify({ id: 7, raw: urlSafe(b) }),
    'JSON from .NET': (b) => `{"id":7,"file":"${b.replaceAll('+', '\\u002B')}"}`,
    'JSON with line ends': (b) => JSON.stringify({ content: `${wrapped(b, 60)}\n`, encoding: 'base64' }),
    'JSON inside JSON': (b) => JSON.stringify({ body: JSON.stringify({ file: b }).replaceAll('/', '\\/') }),
    XML: (b) => `<doc><name>a</name><file type="png">${b}</file></doc>`,
    'XML, wrapped': (b) => `<doc>\n\t<data>\n${indented(b, 68, '\t')}\n\t</data>\n</doc>\n`,
    'XML attribute': (b) => `<doc><file name="a" content="${b}"/></doc>`,
    CDATA: (b) => `<doc><file><![CDATA[ ${b} ]]></file></doc>`,
    YAML: (b) => `name: a\nfile: ${b}\nsize: 3\n`,
    'YAML block': (b) => `name: a\nfile: >-\n${indented(b, 76, '  ')}\nsize: 3\n`,
    'YAML list': (b) => `files:\n  - ${b}\n  - none\n`,
    CSV: (b) => `id,file,note\r\n1,${b},fine\r\n`,
    'CSV, first column': (b) => `file;note\n${b};fine\n`,
    TSV: (b) => `id\tfile\tnote\n1\t${b}\tfine\n`,
    '.env': (b) => `PORT=80\nLOGO=${b}\nDEBUG=1\n`,
    '.env with a long key': (b) => `PORT=80\nGOOGLE_APPLICATION_CREDENTIALS_JSON_IN_BASE64=${b}\nDEBUG=1\n`,
    TOML: (b) => `[app]\nlogo = """\n${wrapped(b, 76)}\n"""\n`,
    JavaScript: (b) => `const bytes = Buffer.from('${b}', 'base64');\n`,
    Python: (b) => `ICON = (\n${lines(b, 72, (line) => `    b"${line}"`)}\n)\nprint(ICON)\n`,
    Java: (b) => `String icon = ${lines(b, 72, (line) => `"${line}"`, '\n    + ')};\n`,
    'code inside JSON': (b) => JSON.stringify({ source: `atob(${lines(b, 72, (line) => `"${line}"`, ' +\n  ')});` }),
    Go: (b) => `var icon = \`\n${wrapped(b, 76)}\n\`\n`,
    SQL: (b) => `INSERT INTO files VALUES (1, '${b}');\n`,
    shell: (b) => `echo ${b} | base64 -d > a.png\n`,
    'here-document': (b) => `base64 -d <<EOF\n${wrapped(b, 76)}\nEOF\n`,
    'a query': (b) => `https://example.org/sso?SAMLRequest=${encodeURIComponent(b)}&RelayState=a`,
    'a log line': (b) => `2024-01-01 12:00:00 INFO sent body=${b} status=200\n`,
  },
};
