import { useVirtualizer } from '@tanstack/react-virtual'
import { type CSSProperties, useRef } from 'react'

/** Draws only the rows that are in view, for lists that can have thousands. */
export function useVirtualRows(count: number, height: number) {
  const scroller = useRef<HTMLDivElement>(null)
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => height,
    overscan: 12,
  })
  const rows = virtualizer.getVirtualItems().map(({ index, start }) => {
    const style: CSSProperties = { position: 'absolute', insetInline: 0, top: start, height }
    return { index, style }
  })
  const listStyle: CSSProperties = { position: 'relative', height: virtualizer.getTotalSize() }
  return { scroller, rows, listStyle, scrollTo: virtualizer.scrollToIndex }
}
