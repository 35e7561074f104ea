import { withMarkersAsComments } from '../../functions/core/html/html-only.ts'
import { isWholeDocument } from '../../functions/core/html/whole-document.ts'

/** Parses page content in a document that runs nothing and fetches nothing. */
export function parseInert(html: string): Document {
  const source = withMarkersAsComments(html)
  if (isWholeDocument(source)) return new DOMParser().parseFromString(source, 'text/html')
  const inert = document.implementation.createHTMLDocument('')
  inert.body.innerHTML = source
  return inert
}

export const unwrap = (element: Element): void => element.replaceWith(...element.childNodes)

const BLOCKS =
  'address, article, aside, blockquote, details, dialog, div, dl, fieldset, figure, footer, form, h1, h2, h3, h4, h5, h6, header, hgroup, hr, main, menu, nav, ol, p, pre, section, table, ul'

export const isBlock = (node: Node): boolean => node instanceof Element && node.matches(BLOCKS)
export const holdsBlock = (node: Node): boolean =>
  node instanceof Element && node.querySelector(BLOCKS) !== null

/** Whether a node shows nothing by itself. */
export const isBlank = (node: Node): boolean =>
  node instanceof Comment || (node instanceof Text && /^[ \t\n]*$/.test(node.data))
