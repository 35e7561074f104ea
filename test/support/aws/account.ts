import { randomBytes } from 'node:crypto'
import { CreateTableCommand, DynamoDBClient, waitUntilTableExists } from '@aws-sdk/client-dynamodb'
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3'
import { startFront } from './front.ts'

const KEYS = {
  AttributeDefinitions: ['pk', 'sk'].map((AttributeName) => ({ AttributeName, AttributeType: 'S' })),
  KeySchema: [
    { AttributeName: 'pk', KeyType: 'HASH' },
    { AttributeName: 'sk', KeyType: 'RANGE' },
  ],
  BillingMode: 'PAY_PER_REQUEST',
}

export async function createTable(endpoint, TableName, definition = KEYS) {
  const client = new DynamoDBClient({ endpoint })
  await client.send(new CreateTableCommand({ TableName, ...definition }))
  await waitUntilTableExists({ client, minDelay: 0.01, maxDelay: 1, maxWaitTime: 60 }, { TableName })
  client.destroy()
}

export async function createBucket(endpoint, Bucket) {
  const client = new S3Client({ endpoint, forcePathStyle: true })
  await client.send(new CreateBucketCommand({ Bucket }))
  client.destroy()
}

/** A new table and two buckets behind a front of their own, and the environment that names them. */
export async function createAccount() {
  const front = await startFront()
  const name = `test-${randomBytes(6).toString('hex')}`
  const env = {
    AWS_ENDPOINT_URL: front.url,
    PAGEBOUGH_TABLE: name,
    PAGEBOUGH_BUCKET: `${name}-content`,
    PAGEBOUGH_NAV_BUCKET: `${name}-nav`,
  }
  await createTable(front.url, name)
  await createBucket(front.url, env.PAGEBOUGH_BUCKET)
  await createBucket(front.url, env.PAGEBOUGH_NAV_BUCKET)
  return { front, env }
}
