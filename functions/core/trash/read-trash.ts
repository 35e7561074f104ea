import type { Item } from '../../storage/table.ts'
import { isId } from '../ids.ts'
import { keys, ranges } from '../keys.ts'
import type { TrashRecord } from '../model.ts'
import { type Listing, listPage, type Paging } from '../paging.ts'
import { Refusal } from '../refusal.ts'
import type { Scope } from '../scope.ts'

/** What the user may restore, newest first. */
export function listTrash(scope: Scope, paging: Paging): Promise<Listing<TrashRecord>> {
  const range = { ...ranges.trash(scope.container), reverse: true }
  const visible = (record: TrashRecord) =>
    record.developersOnly && scope.role === 'editor' ? undefined : record
  return listPage(scope.core.table, range, paging, visible)
}

export async function readTrashed({ core, container }: Scope, id: string): Promise<Item<TrashRecord>> {
  const item = isId(id) && (await core.table.get(keys.trash(container, id)))
  if (!item) throw new Refusal('not-found', 'That is not in the trash. It may have been restored already.')
  return item
}
