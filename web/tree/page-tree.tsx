import {
  type DragTarget,
  dragAndDropFeature,
  hotkeysCoreFeature,
  type ItemInstance,
  syncDataLoaderFeature,
} from '@headless-tree/core'
import { useTree } from '@headless-tree/react'
import { ChevronRight } from 'lucide-react'
import { type KeyboardEvent, useEffect, useLayoutEffect, useRef, useState } from 'react'
import { tellFailure } from '../ui/toasts.tsx'
import { useVirtualRows } from '../ui/virtual-rows.ts'
import { movePages } from './arrange.ts'
import { KEYBOARD_HELP, moveByKey } from './keyboard-moves.ts'
import { MarkIcons, marksOf } from './marks.tsx'
import { type Outline, TOP } from './outline.ts'

const ROW_HEIGHT = 32
const INDENT = 16
/** The library needs an id that is not empty. */
const ROOT = 'root'

const idIn = (item: ItemInstance<string>) => (item.getId() === ROOT ? TOP : item.getId())

interface PageTreeProps {
  container: string
  outline: Outline
  currentId: string | undefined
  onOpen(id: string): void
}

export function PageTree({ container, outline, currentId, onOpen }: PageTreeProps) {
  const [expandedItems, setExpandedItems] = useState<string[]>([])
  const expand = (ids: string[]) =>
    setExpandedItems((open) =>
      ids.every((id) => open.includes(id)) ? open : [...new Set([...open, ...ids])],
    )
  /** The page that the keyboard has just moved, whose row is about to be drawn somewhere else. */
  const followed = useRef<string>(undefined)

  function drop(items: ItemInstance<string>[], target: DragTarget<string>): void {
    const pages = items.flatMap((item) => outline.page(item.getId()) ?? [])
    const parent = idIn(target.item)
    const staying = outline.childrenOf(parent).filter((page) => !pages.includes(page))
    expand([parent])
    movePages(
      container,
      pages,
      parent,
      'insertionIndex' in target ? staying[target.insertionIndex]?.id : undefined,
    ).catch(tellFailure)
  }

  const tree = useTree<string>({
    rootItemId: ROOT,
    state: { expandedItems },
    setExpandedItems,
    getItemName: (item) => outline.page(item.getId())?.title ?? '',
    // Any page can take another below it.
    isItemFolder: () => true,
    dataLoader: {
      getItem: (id) => id,
      getChildren: (id) => outline.childrenOf(id === ROOT ? TOP : id).map((page) => page.id),
    },
    indent: INDENT,
    onDrop: drop,
    scrollToItem: (item) => scrollTo(item.getItemMeta().index),
    features: [syncDataLoaderFeature, hotkeysCoreFeature, dragAndDropFeature],
  })
  const items = tree.getItems()
  const { scroller, rows, listStyle, scrollTo } = useVirtualRows(items.length, ROW_HEIGHT)

  useLayoutEffect(() => {
    if (followed.current) expand(outline.ancestorsOf(followed.current).map(({ id }) => id))
    tree.rebuildTree()
    if (followed.current) tree.updateDomFocus()
    followed.current = undefined
  }, [outline, expandedItems])

  const isCurrentKnown = outline.page(currentId ?? '') !== undefined
  useEffect(() => {
    if (!currentId || !isCurrentKnown) return
    expand(outline.ancestorsOf(currentId).map(({ id }) => id))
    const timer = setTimeout(
      () => scrollTo(tree.getItems().findIndex((item) => item.getId() === currentId)),
      50,
    )
    return () => clearTimeout(timer)
  }, [currentId, isCurrentKnown])

  function onKeyDown(event: KeyboardEvent, id: string): void {
    const page = outline.page(id)
    if (page && event.altKey && event.key.startsWith('Arrow')) {
      event.preventDefault()
      const moving = moveByKey(container, outline, page, event.key)?.catch(tellFailure)
      if (moving) followed.current = id
    } else if (event.key === 'Enter' || event.key === ' ') {
      event.preventDefault()
      onOpen(id)
    }
  }

  if (outline.top.length === 0) return <p className="hint tree-note">No pages yet.</p>
  // The row that the Tab key leads to may be scrolled away, and then the first in view stands in.
  const tabStop = rows.find(({ index }) => items[index]?.isFocused()) ?? rows[0]
  return (
    <div className="tree" ref={scroller}>
      <div {...tree.getContainerProps('Pages')} style={listStyle} aria-describedby="tree-help">
        {rows.map((row) => {
          const item = items[row.index]
          const page = item && outline.page(item.getId())
          if (!page) return null
          const hasPages = page.pages.length > 0
          return (
            <div
              {...item.getProps()}
              key={page.id}
              role="treeitem"
              className={`tree-row${item.isUnorderedDragTarget() ? ' drop-target' : ''}${page.published ? '' : ' faded'}`}
              style={{ ...row.style, paddingInlineStart: item.getItemMeta().level * INDENT }}
              tabIndex={row === tabStop ? 0 : -1}
              aria-label={[page.title, ...marksOf(page).map(({ label }) => label)].join(', ')}
              aria-expanded={hasPages ? item.isExpanded() : undefined}
              aria-selected={page.id === currentId}
              onFocus={() => item.isFocused() || item.setFocused()}
              onKeyDown={(event) => onKeyDown(event, page.id)}
              onClick={({ target }) => {
                if (!(target instanceof Element && target.closest('.twisty') && hasPages)) onOpen(page.id)
                else if (item.isExpanded()) item.collapse()
                else item.expand()
              }}
            >
              <span className="twisty">{hasPages && <ChevronRight aria-hidden />}</span>
              <span className="clip grow">{page.title}</span>
              <MarkIcons page={page} />
            </div>
          )
        })}
        <div className="drag-line" style={tree.getDragLineStyle(-1, 8)} />
      </div>
      <p id="tree-help" className="hint tree-note">
        {KEYBOARD_HELP}
      </p>
    </div>
  )
}
