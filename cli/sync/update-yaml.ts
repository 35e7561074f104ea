import { isDeepStrictEqual } from 'node:util'
import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  visit,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml'
import { isRecord } from '../../functions/core/fields/field-spec.ts'

const says = (document: Document, node: unknown, value: unknown) =>
  isNode(node) && isDeepStrictEqual(node.toJS(document), value)

function hasAlias(node: Node): boolean {
  let found = false
  visit(node, {
    Alias() {
      found = true
    },
  })
  return found
}

function updateMap(document: Document, map: YAMLMap, values: Record<string, unknown>): YAMLMap {
  const pairs = new Map(
    map.items.map((pair) => [String(isScalar(pair.key) ? pair.key.value : pair.key), pair]),
  )
  map.items = [...pairs].flatMap(([key, pair]) => (Object.hasOwn(values, key) ? pair : []))
  for (const [key, value] of Object.entries(values)) {
    const pair = pairs.get(key)
    if (pair) pair.value = updated(document, pair.value, value)
    else map.items.push(document.createPair(key, value))
  }
  return map
}

function updateList(document: Document, list: YAMLSeq, values: unknown[]): YAMLSeq {
  const spare = new Map(list.items.map((item) => [JSON.stringify(isNode(item) && item.toJS(document)), item]))
  list.items = values.map((value) => {
    const item = spare.get(JSON.stringify(value))
    spare.delete(JSON.stringify(value))
    return item ?? document.createNode(value)
  })
  return list
}

/** A node that says `value`, and has the comments and the spelling of all in `old` that still holds. */
export function updated(document: Document, old: unknown, value: unknown): Node {
  // A change to an anchored value would change its aliases too.
  if (!isNode(old) || hasAlias(old)) return document.createNode(value)
  if (says(document, old, value)) return old
  if (isMap(old) && isRecord(value)) return updateMap(document, old, value)
  if (isSeq(old) && Array.isArray(value)) return updateList(document, old, value)
  const { comment, commentBefore, spaceBefore } = old
  return Object.assign(document.createNode(value), { comment, commentBefore, spaceBefore })
}
