import { useEffect, useState } from 'react'
import type { Draft, Page, PageChanges, PageState } from '../../functions/api/schemas/pages.ts'
import { hasStatus, request } from '../api/request.ts'
import { PART_LABELS } from '../ui/words.ts'

/** A page as the server has it. */
export interface Saved {
  page: Page
  draft: Draft | null
}

export async function readSaved(url: string): Promise<Saved> {
  const readDraft = () =>
    request<Draft>('GET', `${url}/draft`).catch((error) =>
      hasStatus(error, 404) ? null : Promise.reject(error),
    )
  const [page, draft] = await Promise.all([request<Page>('GET', url), readDraft()])
  return { page, draft }
}

/** What is in the form, and what it began from, which a merge needs. */
export interface Work {
  values: PageState
  /** The draft, or else the page, when the form opened. */
  start: PageState
  /** The state of the page that `start` builds on. */
  base: PageState
  draftEtag: string | null
}

const PARTS = Object.keys(PART_LABELS) as (keyof PageState)[]

export const stateIn = (source: PageState): PageState =>
  Object.fromEntries(PARTS.map((key) => [key, source[key]])) as PageState

export function changesFrom(before: PageState, after: PageState): PageChanges {
  const differs = (key: keyof PageState) =>
    before[key] !== after[key] && JSON.stringify(before[key]) !== JSON.stringify(after[key])
  return Object.fromEntries(PARTS.filter(differs).map((key) => [key, after[key]]))
}

export const isSame = (a: PageState, b: PageState): boolean => Object.keys(changesFrom(a, b)).length === 0

function workOn({ page, draft }: Saved): Work {
  const start = stateIn(draft ?? page)
  return { values: start, start, base: draft?.base ?? stateIn(page), draftEtag: draft?.etag ?? null }
}

// The tab's own copy is safe from other tabs, and the shared one outlives the tab.
function readBackup(key: string): Work | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? localStorage.getItem(key) ?? '')
  } catch {
    return undefined
  }
}

/** Says whether the browser had room. */
function writeBackup(key: string, work: Work | undefined): boolean {
  try {
    if (localStorage.getItem(key) === sessionStorage.getItem(key)) localStorage.removeItem(key)
    sessionStorage.removeItem(key)
    if (work) for (const storage of [sessionStorage, localStorage]) storage.setItem(key, JSON.stringify(work))
    return true
  } catch {
    return false
  }
}

/** The form follows the server until the user changes something. From then on the browser keeps a copy under `key`. */
export function useWork(key: string, saved: Saved) {
  const [unsaved, setUnsaved] = useState(() => readBackup(key))
  const [wasRecovered, setRecovered] = useState(unsaved !== undefined)
  const [isBackedUp, setBackedUp] = useState(true)

  useEffect(() => setBackedUp(writeBackup(key, unsaved)), [key, unsaved])
  useEffect(() => {
    if (isBackedUp) return
    const warn = (event: Event) => event.preventDefault()
    addEventListener('beforeunload', warn)
    return () => removeEventListener('beforeunload', warn)
  }, [isBackedUp])

  return {
    work: unsaved ?? workOn(saved),
    isUnsaved: unsaved !== undefined,
    isBackedUp,
    wasRecovered: wasRecovered && unsaved !== undefined,
    change(changes: PageChanges): void {
      setUnsaved((old = workOn(saved)) => {
        const values = { ...old.values, ...changes }
        return isSame(values, old.start) ? undefined : { ...old, values }
      })
    },
    forget(): void {
      writeBackup(key, undefined)
      setUnsaved(undefined)
      setRecovered(false)
    },
  }
}
