import { isWholeDocument } from '../../functions/core/html/whole-document.ts'
import { parseInert } from './inert.ts'
import { lockedNameOf, placeholderFor, takesOnlyComments } from './locked-parts.ts'
import {
  descendantsOf,
  putBlocksOnLines,
  removeEditorTraces,
  unwrapTopLevelRuns,
  wrapTopLevelRuns,
} from './scaffolding.ts'

/** On each element that came from the source: the key of what is kept about it. */
const KEY = 'data-pb'

/** Attributes that the editor shows as they are, and may change. Any other is held aside. */
const EDITABLE =
  /^(id|class|style|lang|dir|title|href|src|alt|width|height|colspan|rowspan|span|scope|start|type|reversed)$/

/** What is kept of an element while it is in the editor. */
interface Kept {
  attributes: Attr[]
  /** The whole element, if it is locked. */
  locked?: Element
  followsSpace?: boolean
  /** Values that differ in the editor, until someone changes them. */
  shown: Map<string, string>
  /** The newlines at the start of a `pre`, which each round through markup would shorten. */
  newlines: string
}

/**
 * Carries a developer's markup through the editor. The editor's own parser and serializer, which
 * would tidy it, never see it: `editable` goes straight into its document, and `restore` reads that.
 */
export class Protection {
  readonly editable: string
  readonly #source: string
  readonly #texts: ReadonlySet<string | null>
  readonly #kept = new Map<string, Kept>()
  /** Keeps the keys of a piece that is pasted from another page from meaning anything here. */
  readonly #prefix = Math.random().toString(36).slice(2, 8)

  /** `addressInEditor` says where the editor can fetch an image. */
  constructor(source: string, addressInEditor: (src: string) => string) {
    this.#source = source
    const { body } = parseInert(source)
    this.#texts = new Set(descendantsOf(body, NodeFilter.SHOW_TEXT).map((node) => node.nodeValue))
    const visit = (element: Element) => {
      if (this.#keep(element, addressInEditor)) for (const child of [...element.children]) visit(child)
    }
    for (const child of [...body.children]) visit(child)
    wrapTopLevelRuns(body)
    this.editable = body.innerHTML
  }

  /** The content that the editor's body stands for. */
  restore(editorBody: Element): string {
    const inert = parseInert(isWholeDocument(this.#source) ? this.#source : '')
    const { body } = inert
    body.replaceChildren(...[...editorBody.childNodes].map((node) => inert.importNode(node, true)))
    removeEditorTraces(body, this.#texts)
    putBlocksOnLines(body)
    unwrapTopLevelRuns(body)

    const seen = new Set<string>()
    for (const element of body.querySelectorAll('*')) {
      const key = element.getAttribute(KEY) ?? ''
      const isOriginal = this.#kept.has(key) && !seen.has(key)
      seen.add(key)
      this.#giveBack(element, this.#kept.get(key), isOriginal)
    }
    for (const comment of descendantsOf(body, NodeFilter.SHOW_COMMENT)) {
      const locked = this.#kept.get(comment.nodeValue ?? '')?.locked
      if (locked) comment.parentNode?.replaceChild(locked.cloneNode(true), comment)
    }
    // A parser drops one newline after these start tags, and a browser does not write it back.
    for (const { firstChild } of body.querySelectorAll('pre, textarea, listing')) {
      if (firstChild instanceof Text && firstChild.data.startsWith('\n')) firstChild.insertData(0, '\n')
    }
    if (!isWholeDocument(this.#source)) return body.innerHTML.trim()
    const markupOf = (node: Node) =>
      node instanceof Element ? node.outerHTML : new XMLSerializer().serializeToString(node)
    return [...inert.childNodes].map(markupOf).join('')
  }

  /** Prepares one element for the editor, and says whether it is still there. */
  #keep(element: Element, addressInEditor: (src: string) => string): boolean {
    const key = `${this.#prefix}-${this.#kept.size}`
    const kept: Kept = {
      attributes: [...element.attributes].map((one) => one.cloneNode() as Attr),
      shown: new Map(),
      newlines: '',
    }
    this.#kept.set(key, kept)

    const lockedName = lockedNameOf(element)
    if (lockedName) {
      kept.locked = element
      kept.followsSpace = element.previousSibling instanceof Text && /\s$/.test(element.previousSibling.data)
      const box = takesOnlyComments(element.parentElement) ? undefined : placeholderFor(element, lockedName)
      box?.setAttribute(KEY, key)
      element.replaceWith(box ?? element.ownerDocument.createComment(key))
      return false
    }
    const show = (name: string, value: string) => {
      kept.shown.set(name, value)
      element.setAttribute(name, value)
    }
    for (const { name, value } of kept.attributes) {
      if (!EDITABLE.test(name)) element.removeAttribute(name)
      else if (name === 'src') show(name, addressInEditor(value))
    }
    if (element.localName === 'details') show('open', '')
    const { firstChild } = element
    if (element.localName === 'pre' && firstChild instanceof Text) {
      kept.newlines = /^\n*/.exec(firstChild.data)?.[0] ?? ''
      firstChild.deleteData(0, kept.newlines.length)
    }
    element.setAttribute(KEY, key)
    return true
  }

  /** Where the user split or copied an element, only the first gets back what was held aside. */
  #giveBack(element: Element, kept: Kept | undefined, isOriginal: boolean): void {
    if (element.classList.contains('pb-locked')) {
      // The editor drops white space between blocks, and what a block stands for may be inline.
      const needsSpace = kept?.followsSpace && !(element.previousSibling instanceof Text)
      element.replaceWith(needsSpace ? '\n' : '', kept?.locked?.cloneNode(true) ?? '')
      return
    }
    const current = new Map(
      [...element.attributes].map((one) => [one.name, element.removeAttributeNode(one)]),
    )
    current.delete(KEY)
    if (element.localName === 'details') current.delete('open')
    for (const original of kept?.attributes ?? []) {
      const now = current.get(original.name)
      current.delete(original.name)
      const isAsItWas = now
        ? now.value === kept?.shown.get(original.name)
        : isOriginal && !EDITABLE.test(original.name)
      const attribute = isAsItWas ? (original.cloneNode() as Attr) : now
      if (attribute && (isOriginal || attribute.name !== 'id')) element.setAttributeNode(attribute)
    }
    for (const added of current.values()) element.setAttributeNode(added)
    if (isOriginal && kept?.newlines) {
      element.prepend(kept.newlines)
      element.normalize()
    }
    // The editor pads a new paragraph or cell in which nothing was typed.
    const isEmpty = element.textContent.trim() === '' && element.querySelector(':not(br)') === null
    if (isEmpty && !isOriginal && element.localName === 'p') element.remove()
    if (isEmpty && !isOriginal && element.matches('td, th')) element.replaceChildren()
  }
}
