import { isBlank, isBlock } from './inert.ts'

/** What the editor would run, fetch or mangle, and what each is called on its placeholder. */
const NAMES: Record<string, string> = {
  script: 'Script',
  noscript: 'Text for browsers without scripts',
  style: 'Styles',
  link: 'Linked resource',
  meta: 'Page information',
  base: 'Page information',
  title: 'Page information',
  template: 'Template',
  svg: 'Drawing',
  math: 'Formula',
  iframe: 'Embedded page',
  object: 'Embedded object',
  embed: 'Embedded object',
  noembed: 'Embedded object',
  noframes: 'Embedded page',
  canvas: 'Canvas',
  video: 'Video',
  audio: 'Audio',
  picture: 'Picture',
  map: 'Image map',
  input: 'Form field',
  select: 'Form field',
  textarea: 'Form field',
  datalist: 'Form field',
  dialog: 'Dialog',
  xmp: 'Code sample',
}

export function lockedNameOf({ localName }: Element): string | undefined {
  return Object.hasOwn(NAMES, localName) ? NAMES[localName] : undefined
}

/** Only rows and the like survive as the children of these when the editor reads its own markup again. */
export const takesOnlyComments = (parent: Element | null): boolean =>
  parent?.matches('table, thead, tbody, tfoot, tr, colgroup, ul, ol, dl') ?? false

/** A box that stands for a locked element, and that can be moved or deleted but not typed in. */
export function placeholderFor(element: Element, name: string): Element {
  const { ownerDocument, parentElement } = element
  const siblings = [...(parentElement?.childNodes ?? [])].filter((node) => !isBlank(node))
  const standsAlone = siblings.every(
    (node) => isBlock(node) || (node instanceof Element && lockedNameOf(node)),
  )
  const takesBlocks =
    parentElement?.matches('body, div, section, article, aside, figure, form') && !parentElement.closest('p')
  const box = ownerDocument.createElement(standsAlone && takesBlocks ? 'div' : 'span')
  box.className = 'pb-locked'
  box.setAttribute('contenteditable', 'false')
  box.setAttribute('title', 'A developer put this here. It stays as it is.')
  if (element.localName !== 'svg') {
    box.textContent = name
    return box
  }
  // As an image, a drawing shows, and runs nothing.
  const image = box.appendChild(ownerDocument.createElement('img'))
  image.setAttribute(
    'src',
    `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(element))}`,
  )
  image.setAttribute('alt', name)
  return box
}
