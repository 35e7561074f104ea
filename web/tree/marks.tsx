import { Code, EyeOff, ListX, Lock, PencilLine } from 'lucide-react'
import type { TreePage } from '../../functions/api/schemas/pages.ts'
import { FLAG_LABELS } from '../ui/words.ts'

export function marksOf(page: TreePage) {
  return [
    !page.published && { icon: EyeOff, label: 'Unpublished', tone: '' },
    !page.inNav && { icon: ListX, label: 'Not in navigation', tone: '' },
    page.draft && { icon: PencilLine, label: 'Draft', tone: 'warning' },
    page.lockedBy && { icon: Lock, label: `Locked by ${page.lockedBy}`, tone: 'warning' },
    page.flag === 'Special' && { icon: Code, label: FLAG_LABELS.Special, tone: 'info' },
  ].filter((mark) => typeof mark === 'object')
}

export const Badges = ({ page }: { page: TreePage }) =>
  marksOf(page).map(({ icon: Icon, label, tone }) => (
    <span key={label} className={`badge ${tone}`}>
      <Icon aria-hidden />
      {label}
    </span>
  ))

/** For a row of the tree, whose own label has the words. */
export const MarkIcons = ({ page }: { page: TreePage }) =>
  marksOf(page).map(({ icon: Icon, label, tone }) => (
    <span key={label} className={`mark ${tone}`} title={label}>
      <Icon aria-hidden />
    </span>
  ))
