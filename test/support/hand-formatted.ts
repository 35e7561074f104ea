import { createMultibyteEncoder } from '@exodus/bytes/multi-byte.js'
import { windows1252fromString } from '@exodus/bytes/single-byte.js'

const utf8 = (text) => Buffer.from(text)
const utf16 = (text) => Buffer.from(text, 'utf16le')
export const western = (text) => Buffer.from(windows1252fromString(text))
export const encodedIn = (encoding) => (text) => Buffer.from(createMultibyteEncoder(encoding)(text))

/** Model-written files in the styles that people type, as `[name, text, encode]`. Each has the word "Plain". */
export const HAND_FORMATTED = [
  ['tabs', '<div class="a">\n\t<p>\n\t\tPlain\n\t\twords\n\t</p>\n\n\n\t<hr>\n</div>\n', utf8],
  ['CRLF', '<h2>Top</h2>\r\n\r\n<p>Plain words\r\non two lines.</p>\r\n', utf8],
  ['mixed line ends', '<h2>Top</h2>\n<p>Plain words</p>\r\n<p>End</p>\r<p>x</p>', utf8],
  ['capitals', '<TABLE BORDER=1>\n<TR><TD ALIGN=left>Plain <B>words</B><BR></TD></TR>\n</TABLE>\n', utf8],
  [
    'single quotes',
    "<p class='lead' title='Say \"hi\"'>Plain &amp; <a href='/a?b=1&c=2'>simple</a></p>",
    utf8,
  ],
  [
    'omitted end tags',
    '<ul>\n  <li>One\n  <li>Plain\n  <li>Three\n</ul>\n<p>A\n<p>B\n<dl><dt>T<dd>D</dl>',
    utf8,
  ],
  [
    'attributes on their own lines',
    '<a\n  class="btn"\n  href="/go"\n>\n  Plain\n</a>\n<img\n  src="a.png"\n  alt=""/>\n',
    utf8,
  ],
  ['references', '<p>&copy;&nbsp;Plain&nbsp;5&#160;km &#x2014; caf&eacute; AT&T &lt;3&nbsp;</p>\n', utf8],
  [
    'inline things at the top',
    '<video src="a.mp4"></video><!-- c --><audio></audio>\n<b>Plain</b>\n<br>\n',
    utf8,
  ],
  [
    'template tags',
    '<?php echo "a" ?>\n<p>Plain {{ words }} <% x %></p>\n<!--[if IE]><p>Old</p><![endif]-->',
    utf8,
  ],
  ['an image in an option', '<select><option><img src=a.png>A</select>\n<p>Plain words</p>\n', utf8],
  [
    'an HTML 4 document',
    '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN">\n<HTML>\n<HEAD>\n<noscript><img src=p.gif></noscript>\n<link rel=canonical href=/x>\n</HEAD>\n<BODY BGCOLOR=white>\n<CENTER>Plain words</CENTER>\n</BODY>\n</HTML>\n',
    utf8,
  ],
  ['a byte-order mark', '\ufeff<p>Plain wörds</p>\n', utf8],
  ['UTF-16', '\ufeff<P>Plain wörds 😀</P>\r\n', utf16],
  ['UTF-16 BE with no mark', '<p>Plain wörds</p>\n', (text) => utf16(text).swap16()],
  ['Windows-1252', '<p>“Plain” wörds – 5 €</p>\r\n', western],
  [
    'Shift_JIS',
    '<P>こんにちは、Plain 世界の皆さん。</P>\r\n<p>会社の概要を表示します。</p>\r\n',
    encodedIn('shift_jis'),
  ],
]
