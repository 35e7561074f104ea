import type { Fields, Flag } from '../../functions/core/model.ts'
import { CONTENT_FILE, isContentFile, isPlainName } from '../../functions/core/names.ts'
import { DEFAULT_SETTINGS } from '../../functions/core/pages/settings.ts'
import { TOP } from '../../functions/core/tree/trail.ts'

export interface SyncFile {
  name: string
  hash: string
  size: number
  /** On the server: the condition for replacing it, or null if it must not exist. */
  etag?: string | null
}

export interface Settings {
  /** Null when it is the folder's name, so that it follows a rename. */
  title: string | null
  flag: Flag
  template: string | null
  published: boolean
  inNav: boolean
  fields: Fields
}

export const DEFAULTS: Settings = { title: null, ...DEFAULT_SETTINGS, fields: {} }

export interface Place {
  parent: string
  folderName: string
}

/** A folder, on either side or as it last was. */
export interface Node extends Place {
  id: string
  /** By `fileKey`. */
  files: Map<string, SyncFile>
  /** Only a page has these. */
  settings?: Settings
  /** The page's name, where it is not the one that its folder would give. It counts only when the page is created. */
  name?: string
  /** Known only on the server. */
  hasDraft?: boolean
  /** The ids of its sub-pages. */
  order: string[]
}

/** A container's folders by id, parents first. The container itself is `TOP`. */
export type Snapshot = Map<string, Node>

export const fileKey = (name: string): string => (isContentFile(name) ? CONTENT_FILE : name)

export const topNode = (): Node => ({ id: TOP, parent: '', folderName: '', files: new Map(), order: [] })

export function pathIn(places: ReadonlyMap<string, Place>, id: string): string[] {
  const path: string[] = []
  for (let at = id, place = places.get(at); place && at !== TOP; place = places.get(at)) {
    path.unshift(place.folderName)
    at = place.parent
  }
  return path
}

/** Whether the way up from a folder leads through `ancestor`. A way that goes round in a circle ends. */
export function isInside(places: ReadonlyMap<string, Place>, id: string, ancestor: string): boolean {
  const seen = new Set<string>()
  for (let at: string | undefined = id; at !== undefined && !seen.has(at); at = places.get(at)?.parent) {
    if (at === ancestor) return true
    seen.add(at)
  }
  return false
}

export const isPagePath = (path: readonly string[]): boolean => path.length > 0 && !path.some(isPlainName)

export const compareNames = (a: string, b: string): number =>
  a.localeCompare(b, 'en', { numeric: true }) || (a < b ? -1 : 1)
