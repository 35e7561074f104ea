import { isDeepStrictEqual } from 'node:util'
import {
  Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  parseDocument,
  visit,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml'
import { isRecord } from '../fields/field-spec.ts'

/** Text copied from a web page can have a no-break space after a key, which YAML takes for a letter. */
export const parseYaml = (text: string): Document =>
  parseDocument(text.replace(/^(\w+:)\u00a0/gm, '$1 '), { prettyErrors: false })

interface Splice {
  start: number
  end: number
  text: string
}

type Values = Record<string, unknown>

function hasAlias(node: Node): boolean {
  let found = false
  visit(node, {
    Alias() {
      found = true
    },
  })
  return found
}

/**
 * Changes values in the text of a YAML file. Every other character stays, since a library that writes
 * the whole document again would also change its indentation and its spacing.
 */
class YamlEditor {
  readonly #document: Document
  readonly #splices: Splice[] = []
  /** The spaces by which the file indents each level. */
  readonly #indent: number

  constructor(readonly text: string) {
    this.#document = parseYaml(text)
    this.#indent = /^( +)[^\s#]/m.exec(text)?.[1]?.length ?? 2
  }

  /** `changes` has `undefined` for the keys to remove. `keyOf` says which of them a key in the file is. */
  edit(changes: Values, keyOf: (typed: unknown) => string | undefined): string {
    const top = this.#document.contents
    if (!isMap(top))
      return this.text.replace(/^(~|null)\s*$/m, '').replace(/[^\n]$/, '$&\n') + this.#lines(changes, 0)
    const pairs = new Map(top.items.map((pair) => [keyOf(pair.key) ?? String(pair.key), pair as Pair]))
    if (top.flow) {
      const values = Object.fromEntries([...pairs].map(([key, pair]) => [key, this.#valueOf(pair.value)]))
      this.#replace(top, { ...values, ...changes })
    } else {
      this.#editPairs(top, pairs, changes)
    }
    let result = this.text
    const lastFirst = this.#splices.reverse().sort((a, b) => b.start - a.start)
    for (const { start, end, text } of lastFirst) result = result.slice(0, start) + text + result.slice(end)
    return result
  }

  #valueOf = (node: unknown): unknown => (isNode(node) ? node.toJS(this.#document) : null)
  #lineStart = (offset: number) => (offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1)
  #startOf = (node: unknown) => (isNode(node) && node.range?.[0]) || 0

  /** The end of the last line on which a node has something, with its line end. */
  #lineEnd(node: unknown): number {
    if ((isMap(node) || isSeq(node)) && !node.flow && node.items.length > 0) {
      const last = node.items.at(-1)
      return this.#lineEnd(isMap(node) ? ((last as Pair).value ?? (last as Pair).key) : last)
    }
    const [start = 0, end = 0] = (isNode(node) && node.range) || []
    const lineEnd = this.text.indexOf('\n', Math.max(start, end - 1))
    return lineEnd < 0 ? this.text.length : lineEnd + 1
  }

  /** Whole lines that say a value, from a column on. */
  #lines(value: unknown, column: number): string {
    const isEmpty = isRecord(value) && Object.values(value).every((inner) => inner === undefined)
    const text = isEmpty ? '' : new Document(value).toString({ lineWidth: 0, indent: this.#indent })
    return text.replace(/^(?=.)/gm, ' '.repeat(column))
  }

  #addLines(at: number, lines: string): void {
    if (lines)
      this.#splices.push({ start: at, end: at, text: this.text[at - 1] === '\n' ? lines : `\n${lines}` })
  }

  /** Writes a value on the line where an old one stands. Says whether it fits there. */
  #replace(old: Node, value: unknown): boolean {
    const written = new Document(value)
    const node = written.contents
    if (isScalar(old) && isScalar(node) && typeof value === 'string' && /^QUOTE/.test(old.type ?? ''))
      node.type = old.type
    if ((isMap(node) || isSeq(node)) && 'flow' in old && old.flow) node.flow = true
    const [start = 0, end = 0] = old.range ?? []
    const isPadded = /^[[{] /.test(this.text.slice(start, end))
    const text = written.toString({ lineWidth: 0, flowCollectionPadding: isPadded }).trimEnd()
    const fits = (isScalar(node) || ('flow' in old && old.flow === true)) && !text.includes('\n')
    const isOneLine = start < end && !(isScalar(old) && /^BLOCK/.test(old.type ?? '')) && !this.#isBlock(old)
    if (fits && isOneLine) this.#splices.push({ start, end, text })
    return fits && isOneLine
  }

  #isBlock = (node: unknown) => (isMap(node) || isSeq(node)) && !node.flow

  #editPairs(map: YAMLMap, pairs: Map<string, Pair>, changes: Values): void {
    const first = this.#startOf((map.items[0] as Pair).key)
    const column = first - this.#lineStart(first)
    const added: Values = {}
    for (const [key, value] of Object.entries(changes)) {
      const pair = pairs.get(key)
      if (!pair) added[key] = value
      else if (value === undefined || !this.#editValue(pair.value, value)) {
        const typed = isScalar(pair.key) ? String(pair.key.value) : key
        const [start, end] = [this.#lineStart(this.#startOf(pair.key)), this.#lineEnd(pair.value ?? pair.key)]
        this.#splices.push({ start, end, text: this.#lines({ [typed]: value }, column) })
      }
    }
    this.#addLines(this.#lineEnd(map), this.#lines(added, column))
  }

  /** Says whether the value could be changed where it stands. */
  #editValue(old: unknown, value: unknown): boolean {
    // A change to an anchored value would change its aliases too.
    if (!isNode(old) || hasAlias(old)) return false
    if (isDeepStrictEqual(this.#valueOf(old), value)) return true
    if (!this.#isBlock(old)) return this.#replace(old, value)
    if (isSeq(old) && Array.isArray(value) && value.length > 0) return this.#editList(old, value)
    if (!isMap(old) || !isRecord(value) || Object.keys(value).length === 0) return false
    const pairs = new Map(
      old.items.map((pair) => [String(isScalar(pair.key) ? pair.key.value : pair.key), pair as Pair]),
    )
    this.#editPairs(old, pairs, {
      ...Object.fromEntries([...pairs.keys()].map((key) => [key, undefined])),
      ...value,
    })
    return true
  }

  /** An item that stays keeps its lines, with its comments, wherever it moves. */
  #editList(list: YAMLSeq, values: unknown[]): boolean {
    const dash = this.#startOf(list)
    const start = this.#lineStart(dash)
    let end = start
    const spare = list.items.map((item) => {
      const text = this.text.slice(end, this.#lineEnd(item))
      end += text.length
      return { value: this.#valueOf(item), text: text.replace(/[^\n]$/, '$&\n') }
    })
    const lines = values.map((value) => {
      const at = spare.findIndex((item) => isDeepStrictEqual(item.value, value))
      return at < 0 ? this.#lines([value], dash - start) : spare.splice(at, 1)[0]?.text
    })
    this.#splices.push({ start, end, text: lines.join('') })
    return true
  }
}

export const editYaml = (
  text: string,
  changes: Values,
  keyOf: (typed: unknown) => string | undefined,
): string => new YamlEditor(text).edit(changes, keyOf)
