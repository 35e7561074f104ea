import fc from 'fast-check'

const pieces = (...choices) =>
  fc.array(fc.constantFrom(...choices), { maxLength: 4 }).map((all) => all.join(''))
const text = pieces(
  'word',
  ' ',
  '\n',
  '\n    ',
  '\t',
  '&amp;',
  '&lt;',
  '>',
  '&nbsp;',
  'é',
  '😀',
  '"',
  ']]>',
  '--',
)
const attributes = pieces(
  ' class="a--b"',
  " title='\"<&>'",
  ' hidden',
  ' @click="a"',
  ' o:x="1"',
  ' data-é="\n"',
)
const many = (piece) => fc.array(piece, { maxLength: 4 }).map((all) => all.join(''))
const element = (tags, inside) =>
  fc
    .tuple(fc.constantFrom(...tags), attributes, inside)
    .map(([tag, attrs, inner]) => `<${tag}${attrs}>${inner}</${tag}>`)
const { flow } = fc.letrec((tie) => ({
  inline: many(
    fc.oneof(
      { maxDepth: 3 },
      text,
      fc.constantFrom(
        '<br>',
        '<img src=a.png>',
        '<!-- c -->',
        '<script>a<b&&c</script>',
        '<textarea>\n\n x</textarea>',
      ),
      element(['b', 'em', 'span', 'my-tag'], tie('inline')),
    ),
  ),
  flow: many(
    fc.oneof(
      { maxDepth: 3 },
      tie('inline'),
      element(['p', 'h2', 'pre'], tie('inline')),
      element(['div', 'section', 'blockquote', 'ins', 'my-card', 'noscript', 'template'], tie('flow')),
      element(['ul'], many(element(['li'], tie('flow')))),
      element(['table'], element(['tr'], many(element(['td'], tie('flow'))))),
    ),
  ),
}))

/** Markup that closes all that it opens. */
export const SOUND_MARKUP = flow

const tags =
  'a b p div table tr td li select option svg math mi foreignObject form pre textarea script style template noscript h1 o:p x@y xmp plaintext iframe button nobr title'
const soup = fc.constantFrom(
  ...tags.split(' ').flatMap((tag) => [`<${tag}>`, `</${tag}>`, `<${tag} "=1>`]),
  ...[
    'x',
    ' ',
    '\n',
    '<',
    '&',
    '<!--',
    '-->',
    '<![CDATA[',
    '\0',
    '\x01',
    '&#1;',
    '&#12;',
    '\ud800',
    '\r',
    '<br/>',
    '<?x',
  ],
)

/** Tags, text and broken pieces in any order. */
export const TAG_SOUP = fc.array(soup, { maxLength: 25, size: 'max' }).map((parts) => parts.join(''))
