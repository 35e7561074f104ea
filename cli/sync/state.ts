import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { STATE_FOLDER } from '../../functions/core/files/kinds.ts'
import { decodeText } from '../../functions/core/html/decode.ts'
import { CommandFailure } from '../failure.ts'
import { fileKey, type Node, type Snapshot } from './snapshot.ts'

const FORMAT = 1

type StoredNode = Omit<Node, 'files'> & { files: [name: string, hash: string, size: number][] }

/** One for each installation and container, so that a folder can be synced with staging and with production. */
export const stateFile = (directory: string, installation: string, container: string): string =>
  join(directory, STATE_FOLDER, `${container}.${installation}.jsonl`)

/** The container that a folder has been synced with. Of several, the user must choose. */
export function knownContainer(directory: string): string | undefined {
  const folder = join(directory, STATE_FOLDER)
  const names = new Set(
    (existsSync(folder) ? readdirSync(folder) : []).flatMap(
      (name) => /^(.+)\.\w+\.jsonl$/.exec(name)?.[1] ?? [],
    ),
  )
  if (names.size <= 1) return [...names][0]
  throw new CommandFailure(
    `${directory} has been synced with ${[...names].join(' and ')}. Say which with --container.`,
  )
}

/** What both sides last had in common. It is empty before the first sync. */
export function readState(file: string): Snapshot {
  if (!existsSync(file)) return new Map()
  try {
    const [header, ...nodes] = decodeText(readFileSync(file))
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
    if (header.format > FORMAT) throw new Error('a newer Pagebough wrote it')
    const toNode = (node: StoredNode): Node => ({
      ...node,
      files: new Map(node.files.map(([name, hash, size]) => [fileKey(name), { name, hash, size }])),
    })
    return new Map(nodes.map((node: StoredNode) => [node.id, toNode(node)]))
  } catch (error) {
    const advice =
      'Take one version of it from your history, or delete it: every difference is then a conflict once.'
    throw new CommandFailure(`Cannot read ${file} (${(error as Error).message}). ${advice}`)
  }
}

const withSortedKeys = (_key: string, value: unknown) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value

/** One folder to a line, in a fixed order, so that its diffs are small. */
export function writeState(file: string, snapshot: Snapshot): void {
  const toStored = ({ id, parent, folderName, settings, order, files }: Node): StoredNode => ({
    ...{ id, parent, folderName, settings, order },
    files: [...files.values()]
      .map(({ name, hash, size }): StoredNode['files'][0] => [name, hash, size])
      .sort(),
  })
  const nodes = [...snapshot.values()].sort((a, b) => (a.id < b.id ? -1 : 1)).map(toStored)
  const text = [{ format: FORMAT }, ...nodes]
    .map((line) => `${JSON.stringify(line, withSortedKeys)}\n`)
    .join('')
  if (existsSync(file) && decodeText(readFileSync(file)) === text) return
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(`${file}~`, text)
  renameSync(`${file}~`, file)
}
