// Ways in which programs and people lay one value out over lines of any width. Each gets `{ digits, lines, width, random }`.
const each = (lines, before, after = '') => lines.map((line) => before + line + after).join('\n');
const cut = (text, width) => text.match(new RegExp(`[^]{1,${width}}`, 'g'));
const quoted = (lines, between, quote = '"') => lines.map((line) => quote + line + quote).join(between);
const folded = (line, width) => [line.slice(0, width), ...(cut(line.slice(width), width - 1) ?? [])].join('\n ');
const uri = (digits) => `data:image/png;base64,${digits}`;

function ragged({ digits, random }, shortest = 1) {
  const lines = [];
  for (let at = 0; at < digits.length; at += lines.at(-1).length)
    lines.push(digits.slice(at, at + shortest + random.below(90)));
  return lines;
}

function quotedPrintable(text) {
  const softened = (line) => (line.replaceAll('=', '=3D').match(/(?:=3D|.){1,70}/g) ?? []).join('=\n');
  return text.split('\n').map(softened).join('\n');
}

const qpPart = (text) =>
  `Content-Type: multipart/related; boundary="--b"\n\n----b\nContent-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n${quotedPrintable(text)}\n----b--\n`;

/** By the syntax that ends the value. */
const CONTAINERS = {
  'bare lines': {
    alone: ({ lines }) => `${lines.join('\n')}\n`,
    'under a title': ({ lines }) => `Attachment\n${lines.join('\n')}\n\nThanks\n`,
    'after a key': ({ digits, width }) => `${cut(`data: ${digits}`, Math.max(width, 40)).join('\n')}\nsize: 3\n`,
    'in a log': ({ lines }) => `12:00:01 INFO reply follows\n${lines.join('\n')}\n12:00:02 INFO done\n`,
  },
  literals: {
    'ragged lines': (value) => `logo = """\n${ragged(value).join('\n')}\n"""\nsize = 3\n`,
    'a data URI in ragged lines': (value) => `<img alt="a" src="${uri(ragged(value).join('\n'))}">`,
    'escaped line ends': ({ lines }) => JSON.stringify({ id: 1, content: `${lines.join('\r\n')}\r\n` }),
    'runs of spaces': ({ lines, random }) => JSON.stringify({ data: lines.join(' '.repeat(3 + random.below(9))) }),
    'a here-string': ({ lines }) => `$logo = @'\n${lines.join('\n')}\n'@\nWrite-Host done\n`,
    'a raw string': ({ lines }) => `let logo = r#"\n${lines.join('\n')}\n"#;\n`,
  },
  joints: {
    sum: ({ lines }) => `var logo = ${quoted(lines, ' +\n  ')};\n`,
    'sum on one line': ({ lines }) => `$logo = ${quoted(lines, ' . ', "'")};\n`,
    adjacent: ({ lines }) => `static const char logo[] =\n  ${quoted(lines, '\n  ')};\n`,
    'adjacent on one line': ({ lines }) => `logo = (${quoted(lines, ' ')})\n`,
    'a list with join': ({ lines }) => `const logo = [\n${each(lines, '  `', '`,')}\n].join("");\n`,
    'join of a list': ({ lines }) => `LOGO = "".join([\n${each(lines, '    "', '",')}\n])\n`,
    'a list that is joined later': ({ lines }) =>
      `parts = [\n${each(lines, '  "', '",')}\n]\nlogo = b64(''.join(parts))\n`,
    'String.join': ({ lines }) => `String logo = String.join("",\n  ${quoted(lines, ',\n  ')});\n`,
    Concat: ({ lines }) => `var logo = String.Concat(${quoted(lines, ', ')});\n`,
    'concat!': ({ lines }) => `const LOGO: &str = concat!(\n${each(lines, '    "', '",')}\n);\n`,
    implode: ({ lines }) => `$logo = implode('', array(\n${each(lines, "  '", "',")}\n));\n`,
    append: ({ lines }) => `var sb = new StringBuilder();\n${each(lines, 'sb.append("', '");')}\nreturn sb;\n`,
    'chained append': ({ lines }) => `new StringBuilder()\n${each(lines, '  .Append("', '")')}\n  .ToString();\n`,
    '+=': ({ lines }) => `logo = ''\n${each(lines, "logo += '", "'")}\nprint(logo)\n`,
    '= and then +=': ({ lines }) => `let s = ${quoted(lines, ';\ns += ')};\n`,
    'Visual Basic': ({ lines }) => `Dim s\ns = ${quoted(lines, '\ns = s & ')}\n`,
    'a data URI in a list': ({ lines }) => `src = [\n  '${uri('')}',\n${each(lines, "  '", "',")}\n].join('');\n`,
    'a DNS record': ({ digits, width }) =>
      `a._domainkey IN TXT ${quoted(cut(`v=DKIM1; p=${digits}`, 24 + (width % 230)), ' ')}\n`,
  },
  markup: {
    'ragged lines': (value) => `<a>\n<logo>${ragged(value, 16).join('\n  ')}</logo>\n</a>\n`,
    CDATA: ({ lines }) => `<a><![CDATA[\n${lines.join('\n')}\n]]></a><b/>`,
    'between comments': ({ lines }) => `<a><!-- start -->\n${lines.join('\n')}\n<!-- end --></a>`,
    'a property list': ({ lines }) => `<dict>\n\t<key>Logo</key>\n\t<data>\n${each(lines, '\t')}\n\t</data>\n</dict>\n`,
  },
  brackets: {
    'a DNSKEY record': ({ lines }) => `example.org. IN DNSKEY 257 3 8 (\n${each(lines, '\t\t')} ) ; KSK\n`,
    'url()': ({ lines }) => `a { background: url(\n  ${uri(lines.join('\n  '))}\n) }\n`,
  },
  'indented lines': {
    'a literal block': (value) => `a:\n  logo: |+ # the logo\n${each(ragged(value, 16), '    ')}\n  size: 3\n`,
    'a folded block in a list': ({ lines }) => `files:\n- >-\n${each(lines, '  ')}\n- none\n`,
    'a plain scalar': ({ lines }) => `- name: a\n  logo: ${lines.join('\n    ')}\n  size: 3\n`,
    'a plain scalar below its key': ({ lines }) => `logo: &logo\n${each(lines, '  ')}\nsize: 3\n`,
    INI: ({ lines }) => `[app]\nlogo = ${lines.join('\n\t')}\nsize = 3\n`,
    properties: ({ lines }) => `app.logo=${lines.join('\\\n    ').replaceAll('=', '\\=')}\napp.size=3\n`,
    LDIF: ({ digits, width }) => `dn: cn=a\n${folded(`photo::  ${digits}`, width)}\nsn: b\n`,
    DKIM: ({ digits, width }) => `DKIM-Signature: v=1; bh=YQ==;\n ${folded(`b=${digits}`, width)}\nTo: a\n`,
    'a Secret': ({ lines }) =>
      `kind: Secret\ndata: &all\n  <<: *base\n  logo: &logo >-\n${each(lines, '    ')}\n  same: *logo\n`,
    'a Secret in flow style': ({ digits }) =>
      `{kind: Secret, data: {logo: '${digits}', # the logo\n  none: ,}, type: a}\n`,
  },
  'here-documents': {
    shell: (value) => `cat <<-'END' | base64 -d > logo.png\n${each(ragged(value, 16), '\t')}\n\tEND\nls\n`,
    'closed by four letters': ({ lines }) => `base64 -d <<DATA\n${lines.join('\n')}\nDATA\ndone\n`,
    Ruby: ({ lines }) => `logo = Base64.decode64(<<~TEXT)\n${each(lines, '  ')}\nTEXT\n`,
    PHP: ({ lines }) => `$logo = <<<EOT\n${lines.join('\n')}\nEOT;\n`,
    'a fence': ({ lines }) => `Reply:\n\n~~~base64\n${lines.join('\n')}\n~~~\nDone\n`,
  },
  margins: {
    'a reply to a reply': ({ lines }) => `Ann wrote:\n> Bob wrote:\n${each(lines, '> > ')}\n>\n> Thanks\n`,
    'no space': ({ lines }) => `G1 X0\n${each(lines, ';')}\nG28\n`,
    'a block comment': ({ lines }) => `/* ${lines.join('\n * ')}\n */\nrun();\n`,
    'indented comments': ({ lines }) => `def a():\n    # The logo:\n    #\n${each(lines, '    # ')}\n    pass\n`,
    'armor in a reply': ({ lines }) => `${each(['-----BEGIN A-----', ...lines, '-----END A-----'], '> ')}\n`,
    'code that is commented out': ({ lines }) => `// var a = ${quoted(lines, ' +\n//   ')};\nrun();\n`,
  },
  URLs: {
    'a query': ({ digits }) => `GET /a/b?id=7&state=${encodeURIComponent(digits)}&lang=en HTTP/1.1\n`,
    'a fragment': ({ digits }) => `Open https://example.org/edit#data=${encodeURIComponent(digits)} now.\n`,
  },
  'quoted-printable': {
    'a data URI': ({ digits, random }) => qpPart(`<p>${'a'.repeat(random.below(80))}</p><img src="${uri(digits)}">`),
    'lines of a reply': ({ lines }) => qpPart(`Ann wrote:\n${each(lines, '> ')}\nThanks`),
  },
  'folded cards': {
    'vCard 3': ({ digits, random }) =>
      `BEGIN:VCARD\n${folded(`PHOTO;TYPE=PNG;ENCODING=b:${digits}`, 4 + random.below(72))}\nEND:VCARD\n`,
    'vCard 4': ({ digits, random }) =>
      `BEGIN:VCARD\n${folded(`PHOTO:${uri(digits)}`, 4 + random.below(72))}\nEND:VCARD\n`,
    'vCard 2.1': ({ lines }) => `BEGIN:VCARD\nPHOTO;BASE64;PNG:\n${lines.join('\n')}\n\nNOTE:a\nEND:VCARD\n`,
  },
  'armor and mail': {
    PEM: (value) => `Key:\n-----BEGIN A-----\n${ragged(value).join('\n')}\n-----END A-----\n`,
    MIME: ({ lines }) => `--b\nContent-Transfer-Encoding: base64\n\n${lines.join('\n')}\n\n--b--\n`,
  },
};

module.exports = {
  CONTAINERS: Object.entries(CONTAINERS).flatMap(([syntax, ways]) =>
    Object.entries(ways).map(([name, write]) => ({ name: `${syntax}: ${name}`, write })),
  ),
};
