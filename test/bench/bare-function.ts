// The least that a function on this stack loads: the yardstick for the real bundles.
import { DynamoDBClient, GetItemCommand } from '@aws-sdk/client-dynamodb'
import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3'
import { Hono } from 'hono'
import { handle } from 'hono/aws-lambda'

const [dynamo, s3] = [new DynamoDBClient(), new S3Client()]

export const handler = handle(
  new Hono().get('/', async (c) => {
    await dynamo.send(new GetItemCommand(c.req.query()))
    return c.body((await s3.send(new GetObjectCommand(c.req.query()))).Body)
  }),
)
