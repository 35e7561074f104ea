import { etagOfFile, isOccupied, type Slot } from '../core/files/slot.ts'
import { assertMatch } from '../core/preconditions.ts'
import { Refusal } from '../core/refusal.ts'
import type { HttpContext } from './connection.ts'
import { etagsIn, ifMatchOf } from './etags.ts'

/** The conditions of RFC 9110, 13.2.2, for a request that changes a file or folder. */
export function assertConditions(
  c: HttpContext,
  slot: Pick<Slot, 'path' | 'file' | 'folder' | 'content'>,
): void {
  const what = `/${slot.path.join('/')}`
  // A folder has no ETag, but `*` matches it.
  const etag = slot.file ? etagOfFile(slot.file) : slot.folder && ''
  const ifMatch = ifMatchOf(c)
  assertMatch(ifMatch, etag, what)

  const since = Date.parse(c.req.header('if-unmodified-since') ?? '')
  if (!ifMatch && slot.file && Math.floor(slot.file.modified / 1000) * 1000 > since) {
    throw new Refusal('stale', `${what} has changed since that time.`)
  }
  const unwanted = etagsIn(c.req.header('if-none-match')) ?? []
  if (unwanted.includes('*') ? isOccupied(slot) : etag && unwanted.includes(etag)) {
    throw new Refusal('stale', `${what} exists already.`)
  }
}
