import { diffWordsWithSpace } from 'diff'
import { parseInert } from '../editor/inert.ts'

const BLOCKS =
  'address, blockquote, br, caption, dd, div, dt, figcaption, h1, h2, h3, h4, h5, h6, li, p, pre, section, summary, tr'

/** What a reader would see of some HTML, as lines of text. */
export function readableText(html: string): string {
  const { body } = parseInert(html)
  for (const element of body.querySelectorAll('script, style, template')) element.remove()
  for (const image of body.querySelectorAll('img'))
    image.replaceWith(`[Image: ${image.alt || image.getAttribute('src')}]`)
  for (const cell of body.querySelectorAll('td + *, th + *')) cell.before(' | ')
  for (const item of body.querySelectorAll('li')) item.prepend('• ')
  for (const block of body.querySelectorAll(BLOCKS)) {
    block.before('\u2029')
    block.after('\u2029')
  }
  const lines = body.textContent.split('\u2029').map((line) => line.replace(/\s+/g, ' ').trim())
  return lines.filter(Boolean).join('\n')
}

interface DifferenceProps {
  before: string
  after: string
  /** Leaves out what was removed, to show one side of a choice. */
  afterOnly?: boolean
  isSource?: boolean
}

export function Difference({ before, after, afterOnly, isSource }: DifferenceProps) {
  const whole = [
    { value: before, removed: true, added: false },
    { value: after, removed: false, added: true },
  ]
  const steps = diffWordsWithSpace(before, after, { timeout: 1000 }) ?? whole
  let offset = 0
  return (
    <div className={isSource ? 'difference source' : 'difference'}>
      {steps.map(({ value, added, removed }) => {
        offset += value.length
        if (removed) return !afterOnly && <del key={offset}>{value}</del>
        return added ? <ins key={offset}>{value}</ins> : value
      })}
    </div>
  )
}
