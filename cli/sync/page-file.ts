import { isDeepStrictEqual } from 'node:util'
import { type Document, isMap, isNode, isScalar, isSeq, parseDocument } from 'yaml'
import { isRecord } from '../../functions/core/fields/field-spec.ts'
import { decodeText, encodingProblems } from '../../functions/core/html/decode.ts'
import { checkSettings, toBoolean } from '../../functions/core/pages/settings.ts'
import { type Problem, problemAt } from '../../functions/core/problem.ts'
import { Refusal } from '../../functions/core/refusal.ts'
import { DEFAULTS, type Settings } from './snapshot.ts'
import { updated } from './update-yaml.ts'

/** What a `page.yaml` says. */
export interface PageFile {
  settings: Settings
  name?: string
  /** Folder names. */
  order?: string[]
}

const KEYS = ['title', 'name', 'flag', 'template', 'published', 'inNav', 'fields', 'order'] as const
type Key = (typeof KEYS)[number]

const keyNamed = (typed: unknown) =>
  KEYS.find((key) => key.toLowerCase() === String(typed).toLowerCase().replace(/[_ -]/g, ''))

/** Text copied from a web page can have a no-break space after a key, which YAML takes for a letter. */
const parse = (text: string) => parseDocument(text.replace(/^(\w+:)\u00a0/gm, '$1 '), { prettyErrors: false })

function refuse(message: string): never {
  throw new Refusal('invalid', message)
}

/** As it was typed: YAML would make numbers of `title: 1.10` and of a folder named `007`. */
function textOf(node: unknown, what: string): string {
  return isScalar(node) ? String(node.source ?? node.value) : refuse(`${what} must be one line of text.`)
}

async function readEntry(file: PageFile, key: Key, node: unknown, document: Document): Promise<void> {
  if (isScalar(node) && node.value === null) return
  if (key === 'order') {
    if (!isSeq(node)) refuse('order must be a list of folder names.')
    file.order = node.items.map((item) =>
      textOf(item, 'Each entry of order').normalize('NFC').replace(/\/$/, ''),
    )
  } else if (key === 'published' || key === 'inNav') {
    file.settings[key] = toBoolean(textOf(node, key), key)
  } else if (key === 'fields') {
    const fields = isNode(node) && node.toJS(document)
    if (!isRecord(fields)) refuse('fields must be a mapping of names to values.')
    file.settings.fields = JSON.parse(JSON.stringify((await checkSettings({ fields })).fields))
  } else {
    const { name, ...checked } = await checkSettings({ [key]: textOf(node, key) })
    Object.assign(file.settings, checked)
    file.name ??= name
  }
}

export interface ReadPageFile extends PageFile {
  text: string
  problems: Problem[]
  /** A problem at the place of a key, or of a value inside `fields` or `order`. */
  problemAt(path: (string | number)[], message: string): Problem
}

/** `folderName` is absent for the container's own file, which can only give an order. */
export async function readPageFile(bytes: Uint8Array, folderName: string | undefined): Promise<ReadPageFile> {
  const text = decodeText(bytes)
  const document = parse(text)
  const at = (node: unknown, message: string) =>
    problemAt(text, (isNode(node) && node.range?.[0]) || 0, message)
  const nearest = (path: (string | number)[]): unknown =>
    path.length === 0 ? undefined : (document.getIn(path, true) ?? nearest(path.slice(0, -1)))
  const problems = document.errors.map(({ pos, message }) => problemAt(text, pos[0], `${message}.`))
  problems.push(...encodingProblems(bytes))
  const file: ReadPageFile = {
    text,
    settings: { ...DEFAULTS },
    problems,
    problemAt: (path, message) => at(nearest(path), message),
  }
  const { contents } = document
  if (problems.length > 0 || contents === null || (isScalar(contents) && contents.value === null)) return file
  if (!isMap(contents))
    return { ...file, problems: [at(contents, 'The file must hold lines such as "title: About us".')] }

  const allowed = folderName === undefined ? ['order'] : KEYS
  for (const pair of contents.items) {
    const key = keyNamed(pair.key)
    if (!key || !allowed.includes(key)) {
      problems.push(at(pair.key, `"${pair.key}" is not one of: ${allowed.join(', ')}.`))
      continue
    }
    await readEntry(file, key, pair.value, document).catch((error) =>
      problems.push(at(pair.value, error.message)),
    )
  }
  if (file.settings.title === folderName) file.settings.title = null
  return file
}

/** The keys that a file needs: those whose values are not the defaults. */
function valuesOf({ settings, name, order }: PageFile): Partial<Record<Key, unknown>> {
  const differing = Object.entries(settings).filter(
    ([key, value]) => !isDeepStrictEqual(value, DEFAULTS[key as keyof Settings]),
  )
  return {
    ...Object.fromEntries(differing),
    ...(name && { name }),
    ...(order && order.length > 1 && { order }),
  }
}

/** The text for `wanted`, or `undefined` if the old file says that already. Its comments and other keys stay. */
export function writePageFile(wanted: PageFile, old?: ReadPageFile): string | undefined {
  const [before, after] = [valuesOf(old ?? { settings: DEFAULTS }), valuesOf(wanted)]
  const changed = KEYS.filter((key) => !isDeepStrictEqual(before[key], after[key]))
  if (changed.length === 0) return undefined
  const document: Document = parse(old?.text ?? '')
  if (!isMap(document.contents)) document.contents = document.createNode({})
  const pairs = isMap(document.contents) ? document.contents.items : []
  for (const key of changed) {
    const typed = pairs.find((pair) => keyNamed(pair.key) === key)?.key ?? key
    if (after[key] === undefined) document.delete(typed)
    else document.set(typed, updated(document, document.get(typed, true), after[key]))
  }
  const text = document.toString({ lineWidth: 0 })
  return text.trim() === '{}' ? '' : text
}
