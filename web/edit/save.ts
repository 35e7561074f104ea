import type { Draft, Merge, PageState } from '../../functions/api/schemas/pages.ts'
import { containerUrl, hasStatus, pageUrl, request } from '../api/request.ts'
import { settleConflicts } from './conflicts.tsx'
import { changesFrom, isSame, readSaved, type Saved, stateIn, type Work } from './work.ts'

const MOST_ATTEMPTS = 5

/** `undefined` when there was a conflict, and the user backed out. */
async function combine(container: string, base: PageState, mine: PageState, other: PageState, who: string) {
  const theirs = stateIn(other)
  if (isSame(base, theirs)) return mine
  const merge = await request<Merge>('POST', `${containerUrl(container)}/merge`, { base, mine, theirs })
  return merge.conflicts.length === 0 ? merge.merged : settleConflicts(merge, theirs, who)
}

/** The user's work, with all that others have saved since it began: first to the draft, and then to the page. */
async function catchUp(
  container: string,
  work: Work,
  { page, draft }: Saved,
): Promise<PageState | undefined> {
  const values = { ...work.values, name: work.values.name || work.values.title }
  const isOthers = draft && draft.etag !== work.draftEtag
  const mine = isOthers ? await combine(container, work.start, values, draft, draft.author) : values
  return mine && combine(container, draft?.base ?? work.base, mine, page, page.updatedBy ?? 'Someone')
}

export interface SaveResult extends Saved {
  draft: Draft
  /** Someone else's changes were taken in. */
  wasMerged: boolean
}

/**
 * Saves the work as the page's draft, on the condition that neither has changed since it was read
 * just before. Only what differs from the page is sent, so untouched content keeps its bytes.
 */
export async function saveDraft(container: string, id: string, work: Work): Promise<SaveResult | undefined> {
  const url = pageUrl(container, id)
  for (let attempt = 1; ; attempt++) {
    const saved = await readSaved(url)
    const { page, draft: old } = saved
    const state = await catchUp(container, work, saved)
    if (!state) return undefined
    try {
      const condition: Record<string, string> = old ? { 'If-Match': old.etag } : { 'If-None-Match': '*' }
      const draft = await request<Draft>(
        'PUT',
        `${url}/draft`,
        { ...changesFrom(page, state), base: page.etag },
        condition,
      )
      return { page, draft, wasMerged: work.values.name !== '' && !isSame(state, work.values) }
    } catch (error) {
      if (!hasStatus(error, 412) || attempt === MOST_ATTEMPTS) throw error
    }
  }
}
