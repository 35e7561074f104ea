import { defaultTreeAdapter, html, parse, parseFragment, serialize } from 'parse5'
import { SaxesParser } from 'saxes'

const NO_SCRIPTS = { scriptingEnabled: false }

export function parseAsBrowser(markup, more = {}) {
  const options = { ...NO_SCRIPTS, ...more }
  if (/<(!doctype|html)/i.test(markup.slice(0, 300))) return parse(markup, options)
  return parseFragment(defaultTreeAdapter.createElement('div', html.NS.HTML, []), markup, options)
}

/** The markup that a browser gives for a tree, with the newline that a parser drops after `<pre>`. */
export const writeAsBrowser = (root) =>
  serialize(root, NO_SCRIPTS).replace(/<(pre|textarea)\b[^>]*>(?=\n)/g, '$&\n')

/** Markup after a trip through a browser: its quotes, letter case, references and omitted tags are gone. */
export const asBrowserWrites = (markup) => writeAsBrowser(parseAsBrowser(markup))

export function assertWellFormed(xhtml) {
  const document = /<html/.test(xhtml) ? xhtml : `<root>${xhtml}</root>`
  new SaxesParser({ xmlns: true }).write(document).close()
}

export function isWellFormed(markup) {
  try {
    assertWellFormed(markup)
    return true
  } catch {
    return false
  }
}

const BLOCKS =
  /^(address|article|aside|blockquote|body|head|html|center|caption|col|colgroup|dd|details|dialog|div|dl|dt|fieldset|figcaption|figure|footer|form|h[1-6]|header|hr|legend|li|main|nav|ol|optgroup|option|p|pre|section|summary|table|tbody|td|tfoot|th|thead|tr|ul)$/
const HIDDEN = /^(script|style|template|noscript|link|meta|title)$/
const EDGE = '\u2016'

function scriptText(element) {
  const text = element.childNodes.map(({ value }) => value).join('')
  const isJson = element.attrs.some(({ value }) => value.endsWith('json'))
  return isJson ? JSON.stringify(JSON.parse(text)) : text.replace(/^\/\*<!\[CDATA\[\*\/|\/\*]]>\*\/$/g, '')
}

/**
 * What HTML means to a reader, worked out apart from the writer: its elements with their attributes
 * and words, and its text as it is laid out, where white space collapses and vanishes beside blocks.
 */
export function meaningOf(markup) {
  const structure = []
  let shown = ''
  const visit = (node, exact, hidden) => {
    if (node.nodeName === '#comment' || node.nodeName === '#documentType') return
    if (node.nodeName === '#text') {
      const text = exact ? node.value.replace(/\s/g, (space) => `[${space.charCodeAt(0)}]`) : node.value
      const words = text.replace(/[ \t\n]/g, '')
      if (words && typeof structure.at(-1) === 'string') structure.push(structure.pop() + words)
      else if (words) structure.push(words)
      if (!hidden) shown += text
      return
    }
    const { tagName, attrs } = node
    const attributes = attrs.filter(({ name, prefix }) => prefix !== 'xmlns' && !name.startsWith('xmlns:'))
    structure.push({ open: tagName, attributes })
    const edge = hidden
      ? ''
      : BLOCKS.test(tagName)
        ? EDGE
        : /^(img|br|input|button|svg|textarea)$/.test(tagName)
          ? '#'
          : ''
    shown += edge
    if (/^(script|style)$/.test(tagName)) structure.push({ code: scriptText(node) })
    else {
      for (const child of (node.content ?? node).childNodes) {
        visit(child, exact || /^(pre|textarea)$/.test(tagName), hidden || HIDDEN.test(tagName))
      }
    }
    shown += edge
    structure.push({ close: tagName })
  }
  for (const node of parseAsBrowser(markup).childNodes) visit(node, false, false)
  const laidOut = `${EDGE}${shown}${EDGE}`.replace(/[ \t\n]+/g, ' ').replace(/ ?\u2016 ?/g, EDGE)
  return { structure, laidOut }
}
