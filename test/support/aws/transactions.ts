import { isDeepStrictEqual } from 'node:util'
import pLimit from 'p-limit'

export const dynamoError = (type, message, more = {}) => ({
  status: 400,
  body: { __type: `com.amazonaws.dynamodb.v20120810#${type}`, message, ...more },
})

export const cancelled = (codes) =>
  dynamoError('TransactionCanceledException', `Transaction cancelled [${codes.join(', ')}]`, {
    CancellationReasons: codes.map((Code) => ({ Code })),
  })

/** A transaction's operations, each with its kind and its key. */
export function operationsOf({ TransactItems }) {
  return TransactItems.map((item) => {
    const [[kind, input]] = Object.entries(item)
    const { pk, sk } = input.Item ?? input.Key
    return { kind, input, key: { pk, sk }, id: JSON.stringify([input.TableName, pk, sk]) }
  })
}

function pastLimit(operations) {
  const bytes = operations
    .flatMap(({ input }) => Object.entries(input.Item ?? {}))
    .reduce((sum, [name, { S, N }]) => sum + name.length + Buffer.byteLength(S ?? N), 0)
  if (operations.length < 1 || operations.length > 100) return 'A transaction takes 1 to 100 items'
  if (new Set(operations.map(({ id }) => id)).size < operations.length)
    return 'Multiple operations on one item'
  return bytes > 4 * 1024 * 1024 ? 'A transaction takes at most 4 MB' : undefined
}

/**
 * Adds TransactWriteItems to dynalite: its conditional writes, one at a time, with rollback. Like
 * DynamoDB, it cancels a transaction that overlaps one under way, and applies a request token once.
 */
export function withTransactions(dynalite) {
  const inTurn = pLimit(1)
  const busy = new Set()
  const tokens = new Map()

  const putBack = ({ input: { TableName }, key }, old) =>
    old ? dynalite('PutItem', { TableName, Item: old }) : dynalite('DeleteItem', { TableName, Key: key })

  async function apply(operations) {
    const done = []
    for (const [at, operation] of operations.entries()) {
      const { kind, input } = operation
      // dynalite cannot check without writing, so a check is a delete that is undone at once.
      const reply = await dynalite(kind === 'Put' ? 'PutItem' : 'DeleteItem', {
        ...input,
        ReturnValues: 'ALL_OLD',
      })
      if (reply.status !== 200) {
        for (const [earlier, old] of done.reverse()) await putBack(earlier, old)
        if (!reply.body.__type.endsWith('ConditionalCheckFailedException')) return reply
        return cancelled(operations.map((_, other) => (other === at ? 'ConditionalCheckFailed' : 'None')))
      }
      if (kind === 'ConditionCheck') await putBack(operation, reply.body.Attributes)
      else done.push([operation, reply.body.Attributes])
    }
    return { status: 200, body: {} }
  }

  async function transact(input) {
    const operations = operationsOf(input)
    const refusal = pastLimit(operations)
    if (refusal) return dynamoError('ValidationException', refusal)
    const ids = operations.map(({ id }) => id)
    const earlier = tokens.get(input.ClientRequestToken)
    if (earlier && !isDeepStrictEqual(earlier.ids, ids))
      return dynamoError('IdempotentParameterMismatchException', '')
    if (earlier?.running) return dynamoError('TransactionInProgressException', 'Still under way')
    if (earlier) return { status: 200, body: {}, repeated: true }
    if (ids.some((id) => busy.has(id)))
      return cancelled(ids.map((id) => (busy.has(id) ? 'TransactionConflict' : 'None')))

    const token = input.ClientRequestToken ?? Symbol()
    tokens.set(token, { ids, running: true })
    for (const id of ids) busy.add(id)
    const reply = await inTurn(() => apply(operations))
    for (const id of ids) busy.delete(id)
    if (reply.status === 200) tokens.set(token, { ids })
    else tokens.delete(token)
    return reply
  }

  return (operation, input) =>
    operation === 'TransactWriteItems' ? transact(input) : inTurn(() => dynalite(operation, input))
}
