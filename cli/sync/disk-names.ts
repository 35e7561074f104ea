import { existsSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { pathIn, type Snapshot } from './snapshot.ts'

export interface DiskRules {
  isWindows: boolean
  ignoresCase: boolean
}

/** Asks the disk itself, since macOS and Linux can each have either kind. */
export function rulesAt(directory: string): DiskRules {
  const isWindows = process.platform === 'win32'
  for (let path = resolve(directory); path !== dirname(path); path = dirname(path)) {
    const swapped = basename(path).replace(/[a-z]/gi, (letter) =>
      letter < 'a' ? letter.toLowerCase() : letter.toUpperCase(),
    )
    if (swapped !== basename(path) && existsSync(path))
      return { isWindows, ignoresCase: existsSync(join(dirname(path), swapped)) }
  }
  return { isWindows, ignoresCase: isWindows }
}

function faultOf(name: string, { isWindows }: DiskRules): string | undefined {
  if (!isWindows)
    return Buffer.byteLength(name) > 255
      ? 'it is longer than the 255 bytes that this system allows'
      : undefined
  const character = /[<>:"\\|?*]/.exec(name)?.[0]
  if (character) return `Windows allows no ${character} in a name`
  if (/[. ]$/.test(name)) return 'Windows allows no dot or space at the end of a name'
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name)
    ? 'Windows keeps this name for a device'
    : undefined
}

/** The names in a snapshot that cannot exist on a disk, each as `path: reason`. */
export function impossibleNames(snapshot: Snapshot, rules: DiskRules): string[] {
  const seen = new Map<string, string>()
  return [...snapshot.values()]
    .flatMap(({ id, parent, folderName, files }) => [
      ...(parent ? [{ folder: parent, name: folderName }] : []),
      ...[...files.values()].map(({ name }) => ({ folder: id, name })),
    ])
    .flatMap(({ folder, name }) => {
      const key = `${folder}/${name.toLowerCase()}`
      const twin = rules.ignoresCase ? seen.get(key) : undefined
      seen.set(key, name)
      const fault = faultOf(name, rules) ?? (twin && `this disk cannot tell it from "${twin}"`)
      return fault ? `${[...pathIn(snapshot, folder), name].join('/')}: ${fault}` : []
    })
}
