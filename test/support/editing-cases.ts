const LIST = '<ul>\n  <li>One</li>\n  <li>Two|</li>\n</ul>\n'
const NESTED = '<ul>\n  <li>One\n    <ul>\n      <li>Two</li>\n    </ul>\n  </li>\n</ul>\n'
const COLUMNS = '<div class="col"><p>One</p></div><div class="col"><h3>Two</h3><p>More</p></div>'
const SAME = undefined

/**
 * A name, saved markup with the caret `|` or a selection in `[]`, the steps, and what is stored then.
 * A step is a key, `type:TEXT`, `click:BUTTON` or `style:NAME`. A fifth item is what the editor must be asked about.
 */
export const BASIC_CASES = [
  ['typing', '<P>\n\tOne|\n\ttwo\n</P>\n', ['type:, and'], '<P>\n\tOne, and\n\ttwo\n</P>\n'],
  ['typing words at the end', '<P>\n\tOne|\n</P>\n', ['type: and two'], '<P>\n\tOne and two\n</P>\n'],
  ['Indent', LIST, ['click:Indent list item'], NESTED],
  ['Outdent', NESTED.replace('Two', 'Two|'), ['click:Outdent list item'], LIST.replace('|', '')],
  ['a list turned off', LIST, ['click:Bulleted list'], '<ul>\n  <li>One</li>\n</ul>\n<p>Two</p>\n'],
  [
    'a list turned on',
    '<p>One|</p>\n',
    ['click:Numbered list', 'Enter', 'type:Two'],
    '<ol>\n  <li>One</li>\n  <li>Two</li>\n</ol>\n',
  ],
  [
    'Enter in a list',
    LIST,
    ['Enter', 'type:Three', 'Enter', 'Enter', 'type:End'],
    '<ul>\n  <li>One</li>\n  <li>Two</li>\n  <li>Three</li>\n</ul>\n<p>End</p>\n',
  ],
  [
    'Enter in a paragraph',
    "<div>\n\t<p class='a'>One| two</p>\n</div>\n",
    ['Enter'],
    '<div>\n\t<p class=\'a\'>One</p>\n\t<p class="a">two</p>\n</div>\n',
  ],
  [
    'Enter in a column',
    '<div class="row"><div class="col-6">One|</div></div>',
    ['Enter', 'type:Two'],
    '<div class="row"><div class="col-6">One<br />Two</div></div>',
  ],
  ['Backspace in a word', '<P>One  tw|o</P>', ['Backspace', 'Backspace', 'type:g'], '<P>One  go</P>'],
  [
    'Backspace between paragraphs',
    '<p>One</p>\n\n<p>\n  |two</p>\n<hr>\n',
    ['Backspace'],
    '<p>Onetwo</p>\n<hr>\n',
  ],
  ['Backspace at a column', COLUMNS.replace('Two', '|Two'), ['Backspace'], SAME],
]

export const MORE_CASES = [
  [
    'typing at the end of a linked card',
    '<a class="card" href="/x"><h3>T</h3><p>Body|</p></a>',
    ['type:! a', 'Enter', 'type:b c'],
    '<a class="card" href="/x"><h3>T</h3><p>Body! a</p><p>b c</p></a>',
  ],
  [
    'Backspace between tabs',
    '<ul class="nav"><li><a class="t">A</a></li><li><a class="t">|B</a></li></ul>',
    ['Backspace'],
    SAME,
  ],
  [
    'a cut across columns, pasted',
    COLUMNS.replace('One', 'O[ne').replace('Two', 'Tw]o'),
    ['Control+X', 'Control+V'],
    '<div class="col"><p>One</p><h3>Tw</h3></div><div class="col"><h3>o</h3><p>More</p></div>',
  ],
  [
    'words cut and pasted',
    '<p>[a <b>b</b>] c</p>\n',
    ['Control+X', 'End', 'Control+V'],
    '<p>ca <b>b</b></p>\n',
  ],
  ['Delete at a column', COLUMNS.replace('One', 'One|'), ['Delete', 'Control+Delete'], SAME],
  [
    'Backspace at a caption',
    '<figure><img src="a.png"><figcaption>|Our boat</figcaption></figure>',
    ['Backspace'],
    SAME,
  ],
  ['Backspace after a table', '<table><tr><td>a</td></tr></table><p>|b</p>', ['Backspace'], SAME],
  ['Backspace at a summary', '<details><summary>Q</summary><p>|A</p></details>', ['Backspace'], SAME],
  ["Backspace at a developer's list", '<p>a</p><ul class="nav"><li>|b</li></ul>', ['Backspace'], SAME],
  [
    'a selection across columns',
    COLUMNS.replace('One', 'O[ne').replace('Two', 'Tw]o'),
    ['type:x'],
    COLUMNS.replace('One', 'Ox').replace('Two', 'o'),
  ],
  [
    'emptying a column',
    '<div class="col">[One]</div><p>a</p>',
    ['Backspace', 'Backspace', 'Delete'],
    '<div class="col"></div><p>a</p>',
  ],
  ...['button', 'footer', 'fieldset', 'my-card', 'summary'].map((tag) => [
    `Enter in a ${tag}`,
    `<${tag}>One|</${tag}>`,
    ['Enter', 'type:Two'],
    `<${tag}>One<br />Two</${tag}>`,
  ]),
  [
    "Enter in a developer's link",
    '<p><a class="btn" href="/">Bo|ok</a></p>',
    ['Enter'],
    '<p><a class="btn" href="/">Bo<br />ok</a></p>',
  ],
  [
    'Enter after it',
    '<p><a class="btn" href="/">Book|</a></p>',
    ['Enter', 'type:x'],
    '<p><a class="btn" href="/">Book</a></p>\n<p>x</p>',
  ],
  [
    'Enter before a heading',
    '<h2 id="a">|Top</h2>\n',
    ['Enter', 'ArrowUp', 'type:x'],
    '<p>x</p>\n<h2 id="a">Top</h2>\n',
  ],
  [
    'Enter in an item with a paragraph',
    '<ul>\n<li><p>a|</p></li>\n</ul>\n',
    ['Enter', 'type:b'],
    '<ul>\n<li><p>a</p></li>\n<li>\n  <p>b</p>\n</li>\n</ul>\n',
  ],
  ['Enter in code', '<pre>a|\n  b</pre>\n', ['Enter', 'type:c'], '<pre>a\nc\n  b</pre>\n'],
  ['an Enter that is not used', '<div class="a">One|</div>\n<p>b</p>', ['Enter', 'Enter'], SAME],
  [
    'a list on and off',
    '<p class="lead" data-a="1">Words|</p>',
    ['click:Bulleted list', 'click:Bulleted list'],
    SAME,
  ],
  [
    'a list of a paragraph with attributes',
    '<p class=lead data-a=1>Words|</p>\n',
    ['click:Bulleted list'],
    '<ul>\n  <li class=lead data-a=1>Words</li>\n</ul>\n',
  ],
  [
    'another kind of list',
    "<ul class='a'>\n<li>a|\n</ul>\n",
    ['click:Numbered list'],
    "<ol class='a'>\n<li>a\n</ol>\n",
  ],
  ['a heading', '<p id=a data-b>Words|</p>\n', ['style:Heading'], '<h2 id=a data-b>Words</h2>\n'],
  [
    'a heading in a column',
    '<div class="col">Words|</div>\n',
    ['style:Heading'],
    '<div class="col">\n  <h2>Words</h2>\n</div>\n',
  ],
  [
    'a quote on and off',
    '<div class="a">\n  <p id="b">Words|</p>\n</div>\n',
    ['click:Quote', 'click:Quote'],
    SAME,
  ],
  [
    'bold',
    '<P>caf&eacute; [noir] chaud</P>\n',
    ['click:Bold'],
    '<P>caf&eacute; <strong>noir</strong> chaud</P>\n',
  ],
  ['bold in a word', '<P>a no|ir</P>\n', ['Control+B'], '<P>a <strong>noir</strong></P>\n'],
  [
    "bold across a developer's span",
    '<p>[a <span class="x">b] c</span></p>\n',
    ['click:Bold'],
    '<p><strong>a </strong><span class="x"><strong>b</strong> c</span></p>\n',
  ],
  [
    "bold off a developer's element",
    '<p><b class="x">[One]</b></p>\n',
    ['click:Bold'],
    '<p><span class="x">One</span></p>\n',
  ],
  ['italic beside an icon', '<p>[a <i class="icon"></i> b]</p>\n', ['click:Italic', 'click:Italic'], SAME],
  [
    "a new word in a developer's span",
    '<p><span class="price">5|</span> €</p>',
    ['Backspace', 'type:6'],
    '<p><span class="price">6</span> €</p>',
  ],
  ['a word erased', '<p>One two| three</p>\n', ['Control+Backspace', 'type:2'], '<p>One 2 three</p>\n'],
  [
    'a paragraph removed',
    '<p>a</p>\n<P>[Two]</P>\n<P>c</P>\n',
    ['Backspace', 'Backspace'],
    '<p>a</p>\n<P>c</P>\n',
  ],
  [
    'a line after the last box',
    '<div class="a">One|</div>\n',
    ['ArrowDown', 'type:x'],
    '<div class="a">One</div>\n<p>x</p>\n',
  ],
  ['a plain link removed', '<p>[a <a href="/">b</a> <b>c</b> d] e</p>\n', ['Delete'], '<p>e</p>\n'],
  ['a join that loses an anchor', '<p>a</p>\n<p id="b">|c</p>\n', ['Backspace'], '<p>ac</p>\n', /Anchor “b”/],
  [
    'a box removed whole',
    '<p>[a</p>\n<aside class="tip">b</aside>\n<p>c]d</p>\n',
    ['Delete'],
    '<p>d</p>\n',
    /Layout box “tip”/,
  ],
]

/** Carries out the steps of a case. `hands` has `press`, `type`, `click` and `style`. */
export async function takeSteps(steps, hands) {
  for (const step of steps) {
    const [, action = 'press', value] = /^(?:(type|click|style):)?(.*)$/s.exec(step)
    await hands[action](value)
  }
}
