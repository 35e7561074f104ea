import type { Chunks } from '../../storage/blobs.ts'
import { commit } from '../changes/commit.ts'
import { assertContentSize } from '../html/xhtml.ts'
import { assertSize, LIMITS } from '../limits.ts'
import type { BlobRef, FileEntry } from '../model.ts'
import { isContentFile } from '../names.ts'
import { Refusal } from '../refusal.ts'
import type { Scope } from '../scope.ts'
import { storeStream } from './bytes.ts'
import { assertMayTouch } from './editor-rules.ts'
import { assertWritable, setFile } from './set-file.ts'
import { isOccupied, type Precondition, requireTarget } from './slot.ts'

export interface PutOptions {
  precondition?: Precondition
  /** The client's own time of change, in milliseconds. */
  modified?: number
}

export interface PutResult {
  file: FileEntry
  created: boolean
}

export function assertFileSize(path: readonly string[], bytes: number): void {
  if (isContentFile(path.at(-1) ?? '')) assertContentSize(bytes)
  else assertSize(bytes, LIMITS.fileBytes, 'A file', 'file')
}

/** Saves a file. `store` is called once, and only when everything else has been checked. */
export function putStoredFile(
  scope: Scope,
  path: readonly string[],
  store: () => Promise<BlobRef>,
  { precondition, modified }: PutOptions = {},
): Promise<PutResult> {
  assertMayTouch(scope, path)
  let stored: Promise<BlobRef> | undefined
  return commit(scope, async (change) => {
    const slot = await requireTarget(scope, path)
    await precondition?.(slot)
    if (slot.folder) throw new Refusal('conflict', `/${path.join('/')} is a folder.`, { field: 'path' })
    assertWritable(change, scope, slot)
    stored ??= store()
    const blob = await stored
    const now = scope.core.now()
    const kept = slot.file ?? { kind: 'file', name: slot.name, created: now }
    const file: FileEntry = { ...kept, name: slot.name, blob, modified: modified ?? now }
    await setFile(change, scope, slot, file)
    return { file, created: !isOccupied(slot) }
  })
}

/** Saves a file as it arrives. With `size`, an upload of any other length is refused as broken off. */
export function putFile(
  scope: Scope,
  path: readonly string[],
  chunks: Chunks | Iterable<Uint8Array>,
  options: PutOptions & { size?: number } = {},
): Promise<PutResult> {
  const { size } = options
  assertFileSize(path, size ?? 0)
  async function* checked() {
    let received = 0
    for await (const chunk of chunks) {
      received += chunk.length
      assertFileSize(path, received)
      yield chunk
    }
    if (size === undefined || received === size) return
    throw new Refusal('malformed', `The upload has ${received} bytes, but ${size} were announced.`)
  }
  return putStoredFile(scope, path, () => storeStream(scope.core, checked()), options)
}
