import { ranges } from '../keys.ts'
import type { TrashRecord } from '../model.ts'
import { type Listing, listPage, type Paging } from '../paging.ts'
import type { Scope } from '../scope.ts'

/** What the user may restore, newest first. */
export function listTrash(scope: Scope, paging: Paging): Promise<Listing<TrashRecord>> {
  const range = { ...ranges.trash(scope.container), reverse: true }
  const visible = (record: TrashRecord) =>
    record.developersOnly && scope.role === 'editor' ? undefined : record
  return listPage(scope.core.table, range, paging, visible)
}
