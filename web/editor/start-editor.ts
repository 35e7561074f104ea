import hugerte, { type Editor } from 'hugerte'
import 'hugerte/models/dom/model.js'
import 'hugerte/icons/default/icons.js'
import 'hugerte/plugins/autolink/plugin.js'
import 'hugerte/plugins/autoresize/plugin.js'
import 'hugerte/plugins/lists/plugin.js'
import type { Folder } from '../api/upload.ts'
import contentStyle from '../styles/content.css?inline'
import { tellFailure } from '../ui/toasts.tsx'
import { cleanPaste } from './clean-paste.ts'
import { addImages, editImage, uploadEmbedded } from './images.tsx'
import { editLink } from './links.tsx'

/** Puts a listener before the engine's own. */
const FIRST = true

const imagesIn = (data: DataTransfer | null) =>
  [...(data?.files ?? [])].filter(({ type }) => type.startsWith('image/'))

async function pasteHtml(editor: Editor, folder: Folder, html: string): Promise<void> {
  const pasted = cleanPaste(html)
  await uploadEmbedded(pasted, folder)
  editor.insertContent(pasted.innerHTML)
}

/** Takes over pastes and drops from outside. What was copied in the editor is left to it. */
function handleArrivals(editor: Editor, folder: Folder): void {
  const onPaste = (event: ClipboardEvent) => {
    const data = event.clipboardData
    const html = data?.getData('text/html') ?? ''
    if (data?.types.includes('x-hugerte/html') || html.includes('x-hugerte/html')) return
    // Word adds a picture of the text that it copies.
    const images = data?.getData('text/plain').trim() && html ? [] : imagesIn(data)
    if (images.length === 0 && !html) return
    event.preventDefault()
    const pasting = images.length > 0 ? addImages(editor, folder, images) : pasteHtml(editor, folder, html)
    pasting.catch(tellFailure)
  }
  const onDrop = (event: DragEvent) => {
    if (!event.dataTransfer?.files.length) return
    event.preventDefault()
    editor.selection.placeCaretAt(event.clientX, event.clientY)
    const images = imagesIn(event.dataTransfer)
    if (images.length > 0) addImages(editor, folder, images).catch(tellFailure)
    else tellFailure('Only images can be dropped here. For another file, add a link and choose the file.')
  }
  editor.on('paste', onPaste, FIRST)
  editor.on('drop', onDrop, FIRST)
}

/**
 * The engine's Home and End lose their line in indented markup. Its Tab adds a row after a table's
 * last cell, and so would never lead out.
 */
function leaveKeysToBrowser(editor: Editor): void {
  const isAtTableEdge = (backwards: boolean) => {
    const cell = editor.selection.getStart().closest('td, th')
    return cell === [...(cell?.closest('table')?.querySelectorAll('td, th') ?? [])].at(backwards ? 0 : -1)
  }
  const onKey = (event: KeyboardEvent) => {
    if (event.key === 'Home' || event.key === 'End' || (event.key === 'Tab' && isAtTableEdge(event.shiftKey)))
      event.stopImmediatePropagation()
  }
  editor.on('keydown', onKey, FIRST)
}

/** Starts the editing engine with no interface of its own, in a frame where no script can run. */
export async function startEditor(
  target: HTMLElement,
  folder: Folder,
  label: string,
  minHeight: number,
): Promise<Editor> {
  const [editor] = await hugerte.init({
    target,
    theme: false,
    plugins: 'autolink autoresize lists',
    content_css: false,
    content_style: `${contentStyle} body { min-height: ${minHeight}px !important }`,
    content_security_policy: "script-src 'none'",
    document_base_url: location.origin + folder.url,
    convert_urls: false,
    valid_elements: '*[*]',
    visual: false,
    object_resizing: false,
    browser_spellcheck: true,
    autoresize_bottom_margin: 0,
    autoresize_overflow_padding: 20,
    paste_data_images: false,
    block_unsupported_drop: false,
    // Tab must lead out of the editor.
    lists_indent_on_tab: false,
    table_default_attributes: {},
    table_default_styles: {},
    table_header_type: 'sectionCells',
    table_use_colgroups: false,
    table_sizing_mode: 'responsive',
    table_resize_bars: false,
    paste_preprocess(_editor, paste) {
      if (!paste.internal) paste.content = cleanPaste(paste.content).innerHTML
    },
    setup(starting) {
      // The autoresize plugin expects a theme to have done this.
      starting.options.register('resize', { processor: 'boolean' })
      handleArrivals(starting, folder)
      leaveKeysToBrowser(starting)
      starting.addShortcut('meta+k', 'Link', () => editLink(starting, folder))
      starting.on(
        'dblclick',
        ({ target: clicked }) => clicked.localName === 'img' && editImage(starting, folder),
      )
    },
  })
  if (!editor) throw new Error('The editor could not start.')
  editor.iframeElement?.setAttribute('title', label)
  editor.getBody().removeAttribute('aria-label')
  return editor
}
