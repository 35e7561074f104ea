import { holdsBlock, isBlank, isBlock, unwrap } from './inert.ts'

/** On a block that stands around top-level inline content only because the editor needs one. */
const WRAPPER = 'data-pb-wrapper'

/** Leaves only what the user made, of all that the editor adds to do its work. */
export function removeEditorTraces(body: Element, originalTexts: ReadonlySet<string | null>): void {
  for (const trace of body.querySelectorAll(
    '[data-mce-bogus="all"], [data-mce-type="bookmark"], br[data-mce-bogus]',
  ))
    trace.remove()
  for (const wrapper of body.querySelectorAll('[data-mce-bogus], [data-mce-caret]')) unwrap(wrapper)
  for (const element of body.querySelectorAll('*')) {
    for (const { name } of [...element.attributes])
      if (name.startsWith('data-mce-')) element.removeAttribute(name)
  }
  for (const node of descendantsOf(body, NodeFilter.SHOW_TEXT)) {
    if (originalTexts.has(node.nodeValue)) continue
    // A browser makes a space that would collapse a no-break one: beside another space, or at an end.
    node.nodeValue = (node.nodeValue ?? '')
      .replaceAll('\ufeff', '')
      .replace(/(?<=^|\s)\u00a0|\u00a0(?=\s|$)/g, ' ')
  }
}

export function descendantsOf(root: Element, kind: number): Node[] {
  const walker = root.ownerDocument.createTreeWalker(root, kind)
  const nodes: Node[] = []
  while (walker.nextNode()) nodes.push(walker.currentNode)
  return nodes
}

export function wrapTopLevelRuns(body: HTMLElement): void {
  let wrapper: Element | undefined
  for (const node of [...body.childNodes]) {
    if (isBlock(node)) wrapper = undefined
    else if (wrapper) wrapper.append(node)
    else if (!isBlank(node)) {
      wrapper = body.insertBefore(body.ownerDocument.createElement('div'), node)
      wrapper.setAttribute(WRAPPER, '')
      wrapper.append(node)
    }
  }
}

/** A wrapper that the user has split, or made a heading, is theirs by now. */
export function unwrapTopLevelRuns(body: Element): void {
  const wrappers = [...body.querySelectorAll(`[${WRAPPER}]`)]
  const isSplit = (one: Element) =>
    [one.previousElementSibling, one.nextElementSibling].some((other) => other?.hasAttribute(WRAPPER))
  for (const [wrapper, split] of wrappers.map((one) => [one, isSplit(one)] as const)) {
    wrapper.removeAttribute(WRAPPER)
    if (wrapper.localName !== 'div') continue
    const paragraph = split && !holdsBlock(wrapper) ? body.ownerDocument.createElement('p') : undefined
    paragraph?.append(...wrapper.childNodes)
    wrapper.replaceWith(...(paragraph ? [paragraph] : wrapper.childNodes))
  }
}

/** The editor drops the white space between top-level blocks when it pleases, which must not count as a change. */
export function putBlocksOnLines(body: Element): void {
  for (const node of [...body.childNodes]) {
    if (node instanceof Text && isBlank(node)) node.remove()
  }
  for (const node of [...body.childNodes].slice(1)) {
    if (!(node instanceof Text) && !(node instanceof Element && node.matches('.pb-locked'))) node.before('\n')
  }
}
