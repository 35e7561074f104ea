import type { FileEntry } from '../model.ts'
import type { Scope } from '../scope.ts'
import { assertMayTouch } from './editor-rules.ts'
import { findSlot, nothingAt } from './slot.ts'

export async function readFile(scope: Scope, path: readonly string[]): Promise<FileEntry> {
  assertMayTouch(scope, path)
  const file = (await findSlot(scope, path))?.file
  if (!file) throw nothingAt(path)
  return file
}
