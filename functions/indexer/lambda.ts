import type { DynamoDBStreamEvent } from 'aws-lambda'
import { startRuntime } from '../lambda/runtime.ts'
import { handleStream } from './stream-handler.ts'

const { core, report, checkFormat } = startRuntime('indexer')

export async function handler(event: DynamoDBStreamEvent) {
  await checkFormat()
  return handleStream(core, event, report)
}
