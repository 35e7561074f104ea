import { randomUUID } from 'node:crypto'
import {
  type AttributeValue,
  type DynamoDBClient,
  GetItemCommand,
  QueryCommand,
  TransactionCanceledException,
  TransactionInProgressException,
  type TransactWriteItem,
  TransactWriteItemsCommand,
} from '@aws-sdk/client-dynamodb'
import { backOff } from '../backoff.ts'
import { ConditionFailed, StorageUnavailable } from '../errors.ts'
import type { Batch, Expected, Item, Key, Range, Table, Write } from '../table.ts'
import { assertWithinLimits } from '../table-limits.ts'

type Attributes = Record<string, AttributeValue>

/** A partition's throttle lifts by the second, and the gateway waits for 30. */
const PATIENCE_MS = 12_000
const LONGEST_WAIT_MS = 1500

const keyOf = ({ pk, sk }: Key): Attributes => ({ pk: { S: pk }, sk: { S: sk } })

function toAttributes(item: Item): Attributes {
  return {
    ...keyOf(item),
    version: { S: item.version },
    data: { S: JSON.stringify(item.data) },
    // DynamoDB's time to live counts in seconds.
    ...(item.expires !== undefined && { expires: { N: String(Math.ceil(item.expires / 1000)) } }),
  }
}

function toItem<T>({ pk, sk, version, data, expires }: Attributes): Item<T> {
  return {
    pk: pk?.S ?? '',
    sk: sk?.S ?? '',
    version: version?.S ?? '',
    data: JSON.parse(data?.S ?? 'null'),
    ...(expires && { expires: Number(expires.N) * 1000 }),
  }
}

function conditionFor(expect: Expected) {
  if (expect === null) return { ConditionExpression: 'attribute_not_exists(pk)' }
  return {
    ConditionExpression: '#version = :version',
    ExpressionAttributeNames: { '#version': 'version' },
    ExpressionAttributeValues: { ':version': { S: expect } },
  }
}

function toOperation(TableName: string, write: Write): TransactWriteItem {
  if (write.action === 'check') {
    return { ConditionCheck: { TableName, Key: keyOf(write.item), ...conditionFor(write.expect) } }
  }
  const common = { TableName, ...(write.expect !== undefined && conditionFor(write.expect)) }
  return write.action === 'put'
    ? { Put: { ...common, Item: toAttributes(write.item) } }
    : { Delete: { ...common, Key: keyOf(write.item) } }
}

function cancelledFor(error: unknown, ...codes: string[]): boolean {
  if (!(error instanceof TransactionCanceledException)) return false
  return (error.CancellationReasons ?? []).some(({ Code = '' }) => codes.includes(Code))
}

/** The failures that pass by themselves. The SDK retries no cancelled transaction, whatever the reason. */
const isPassing = (error: unknown) =>
  error instanceof TransactionInProgressException ||
  cancelledFor(error, 'TransactionConflict', 'ThrottlingError', 'ProvisionedThroughputExceeded')

function unavailable(error: unknown): never {
  throw new StorageUnavailable(error)
}

/** The Table port on one DynamoDB table with the string keys `pk` and `sk`. */
export class DynamoTable implements Table {
  readonly #client: DynamoDBClient
  readonly #name: string

  constructor(client: DynamoDBClient, name: string) {
    this.#client = client
    this.#name = name
  }

  async get<T>(key: Key<T>): Promise<Item<T> | undefined> {
    const command = new GetItemCommand({ TableName: this.#name, Key: keyOf(key), ConsistentRead: true })
    const { Item } = await this.#client.send(command).catch(unavailable)
    return Item && toItem(Item)
  }

  async query<T>({ pk, prefix, after, reverse, limit }: Range<T>): Promise<Batch<T>> {
    const command = new QueryCommand({
      TableName: this.#name,
      ConsistentRead: true,
      KeyConditionExpression: prefix ? 'pk = :pk AND begins_with(sk, :prefix)' : 'pk = :pk',
      ExpressionAttributeValues: { ':pk': { S: pk }, ...(prefix && { ':prefix': { S: prefix } }) },
      ExclusiveStartKey: after === undefined ? undefined : keyOf({ pk, sk: after }),
      ScanIndexForward: !reverse,
      Limit: limit,
    })
    const { Items = [], LastEvaluatedKey } = await this.#client.send(command).catch(unavailable)
    const items = Items.map((attributes) => toItem<T>(attributes))
    return LastEvaluatedKey ? { items, next: LastEvaluatedKey.sk?.S } : { items }
  }

  /**
   * Even one item goes as a transaction, for its request token: when a reply is lost and the
   * request is sent again, DynamoDB reports the first outcome and does not apply it twice.
   */
  async write(writes: readonly Write[]): Promise<void> {
    assertWithinLimits(writes)
    if (writes.length === 0) return
    const input = {
      ClientRequestToken: randomUUID(),
      TransactItems: writes.map((write) => toOperation(this.#name, write)),
    }
    const deadline = Date.now() + PATIENCE_MS
    for (let attempt = 0; ; attempt++) {
      try {
        await this.#client.send(new TransactWriteItemsCommand(input))
        return
      } catch (error) {
        if (cancelledFor(error, 'ConditionalCheckFailed')) throw new ConditionFailed()
        if (!isPassing(error) || Date.now() > deadline) unavailable(error)
        await backOff(attempt, LONGEST_WAIT_MS)
      }
    }
  }
}
