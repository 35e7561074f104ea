import { existsSync, mkdirSync } from 'node:fs'
import { SETTINGS_FILE } from '../../functions/core/names.ts'
import { announce, compare, type SyncOptions, stopBeforeWriting, summary } from './compare.ts'
import { impossibleNames, rulesAt } from './disk-names.ts'
import { describePlan, planBetween } from './plan.ts'
import { withProgress } from './progress.ts'
import { readLocal } from './read-local.ts'
import { pathIn, type Snapshot } from './snapshot.ts'
import { writeState } from './state.ts'
import { DiskWriter, pageFilesFor } from './to-disk.ts'

const nothingAt = (diskPath: string) => ({
  top: { path: [], diskPath, holdsPages: true, files: new Map(), folders: [] },
  problems: [],
})

export async function pull(directory: string, options: SyncOptions): Promise<void> {
  const found = existsSync(directory) ? await readLocal(directory) : nothingAt(directory)
  const { result, nextBase, kept, server, local, onDisk, read, merged, state } = await compare(
    directory,
    found,
    'server',
    options,
  )
  const impossible = impossibleNames(result, rulesAt(directory))
  if (impossible.length > 0)
    stopBeforeWriting('these names cannot exist here', impossible, 'Rename them on the server.')

  // What is really on the disk: a missing main_content.html counts as unchanged, but is to be written.
  const actual: Snapshot = new Map(
    [...local].map(([id, node]) => [id, { ...node, files: onDisk.get(id)?.files ?? node.files }]),
  )
  const plan = { ...planBetween(actual, result), settings: [], orders: [] }
  const pageFiles = pageFilesFor(result, onDisk)
  const describePageFile = (id: string) =>
    `${onDisk.get(id)?.pageFile ? 'update ' : 'add    '} ${[...pathIn(result, id), SETTINGS_FILE].join('/')}`
  const changes = [...describePlan(plan, result, merged), ...[...pageFiles.keys()].map(describePageFile)]
  if (!announce(changes, kept, 'server', options)) return

  mkdirSync(directory, { recursive: true })
  await withProgress('Pulled', changes.length - pageFiles.size, (advance) =>
    new DiskWriter(directory, actual, onDisk, read, advance).apply(plan, pageFiles),
  )
  writeState(state, nextBase)
  console.log(summary('Pulled', changes.length, server))
}
