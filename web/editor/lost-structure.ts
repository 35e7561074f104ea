import { counted } from '../ui/words.ts'
import { holdsBlock, parseInert } from './inert.ts'
import { lockedNameOf } from './locked-parts.ts'

const LAYOUT =
  'div, section, article, aside, header, footer, nav, main, figure, form, fieldset, details, button'

/** The things in some content that only a developer could have put there, each in words. */
function structureOf(html: string): string[] {
  return [...parseInert(html).body.querySelectorAll('*')].flatMap((element) => {
    if (element.parentElement?.closest('svg, math')) return []
    const { id, localName, classList } = element
    const isMereParagraph = localName === 'div' && !element.hasAttributes() && !holdsBlock(element)
    const isLayout = (element.matches(LAYOUT) && !isMereParagraph) || localName.includes('-')
    const parts = [
      lockedNameOf(element),
      isLayout && `Layout box “${classList[0] ?? localName}”`,
      id && `Anchor “${id}”, which links and scripts may use`,
      element.getAttributeNames().some((name) => /^(on|@)/.test(name)) &&
        'Something that reacts to clicks or other events',
    ]
    return parts.filter((part) => typeof part === 'string' && part !== '') as string[]
  })
}

/** What an edit would drop of a developer's work. */
export function lostStructure(before: string, after: string): string[] {
  const counts = new Map<string, number>()
  for (const part of structureOf(before)) counts.set(part, (counts.get(part) ?? 0) + 1)
  for (const part of structureOf(after)) counts.set(part, (counts.get(part) ?? 0) - 1)
  return [...counts]
    .filter(([, lost]) => lost > 0)
    .map(([part, lost]) => (lost > 1 ? `${part} (${counted(lost, 'time')})` : part))
}
