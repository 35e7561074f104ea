import { asRead, type Change } from '../changes/change.ts'
import { loadParser } from '../html/load-parser.ts'
import { keys } from '../keys.ts'
import { assertContentSize } from '../limits.ts'
import { assertCanRebind, keepUnlocked, releaseLocks } from '../locks/guard.ts'
import type { FileEntry } from '../model.ts'
import { type ReadBody, saveRevision } from '../pages/body.ts'
import type { Scope } from '../scope.ts'
import { idOf, isPage } from '../tree/trail.ts'
import { PLACEHOLDER, readText } from './bytes.ts'
import { assertMayStore } from './editor-rules.ts'
import type { Slot } from './slot.ts'

/** An empty `main_content.html` is a save in progress: WebDAV shows it, and the page keeps its content. */
async function setContent(
  change: Change,
  scope: Scope,
  slot: Slot,
  { body, expect }: ReadBody,
  file: FileEntry,
) {
  const folder = slot.parent.at(-1)
  const isNew = file.blob.size > 0 && file.blob.hash !== body.content.hash
  if (isNew) {
    assertContentSize(file.blob.size)
    const { assertParsable } = await loadParser()
    assertParsable(await readText(scope.core, file.blob))
  }
  const next = { ...body, file, untouched: false, content: isNew ? file.blob : body.content }
  if (isNew && folder) saveRevision(change, scope, folder, next, expect)
  else change.put(keys.body(scope.container, idOf(slot.parent)), next, expect)
}

export function assertWritable(change: Change, scope: Scope, slot: Slot): void {
  if (!slot.file) assertCanRebind(scope, slot.path)
  keepUnlocked(change, scope, slot.path)
}

/** Puts a stored file in a slot, however it came: by upload, move or copy. */
export async function setFile(change: Change, scope: Scope, slot: Slot, file: FileEntry): Promise<void> {
  assertWritable(change, scope, slot)
  await assertMayStore(scope, slot.name, file.blob, slot.file?.blob)
  if (slot.content) await setContent(change, scope, slot, slot.content, file)
  else change.put(slot.key, file, asRead(slot.item))
}

/** Takes the file out of a slot. A page keeps its last content. */
export function clearFile(change: Change, scope: Scope, slot: Slot): void {
  assertCanRebind(scope, slot.path)
  keepUnlocked(change, scope, slot.path)
  releaseLocks(change, scope, scope.locks.at(slot.path))
  if (!slot.content) {
    change.delete(slot.key, asRead(slot.item))
    return
  }
  const { body, expect } = slot.content
  // A plain folder may become a page, which must not show what was deleted.
  const content = isPage(slot.parent) ? body.content : PLACEHOLDER
  change.put(slot.key, { ...body, content, file: null, untouched: false }, expect)
}
