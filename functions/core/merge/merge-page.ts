import { asWritten } from '../html/xhtml.ts'
import type { Fields, PageSettings } from '../model.ts'
import { agreed, mergeHtml, type Part } from './merge-text.ts'
import { mergeRecords } from './merge-values.ts'

export interface PageText extends PageSettings {
  content: string
  fields: Fields
}

export interface PageMerge {
  /** Has my side wherever there is a conflict. */
  merged: PageText
  /** As in `title`, `content` or `fields.price`. */
  conflicts: string[]
  /** When the content has a conflict: all of it, in parts. */
  parts?: Part[]
}

/** Combines two edits of a page that both began at `base`. */
export function mergePage(base: PageText, mine: PageText, theirs: PageText): PageMerge {
  const whole = mergeRecords(base, mine, theirs)
  const fields = mergeRecords(base.fields, mine.fields, theirs.fields)
  const merged = { ...whole.merged, fields: fields.merged }
  const conflicts = [
    ...whole.conflicts.filter((key) => key !== 'content' && key !== 'fields'),
    ...fields.conflicts.map((key) => `fields.${key}`),
  ]
  if (!whole.conflicts.includes('content')) return { merged, conflicts }
  // In one layout, so that a developer's indentation and the editor's do not count as changes.
  const linesOf = ({ content }: PageText) => `${asWritten(content)}\n`
  const parts = mergeHtml(linesOf(base), linesOf(mine), linesOf(theirs))
  const content = agreed(parts)
  return content === undefined
    ? { merged, conflicts: [...conflicts, 'content'], parts }
    : { merged: { ...merged, content }, conflicts }
}
