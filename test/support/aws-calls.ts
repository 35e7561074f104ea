import { DynamoDBClient } from '@aws-sdk/client-dynamodb'
import { S3Client } from '@aws-sdk/client-s3'
import { vi } from 'vitest'

const itemsIn = ({ Item, Items = [], Responses = {} }) =>
  (Item ? 1 : 0) + Items.length + Object.values(Responses).flat().length

/**
 * What `work` asks of AWS. Each reply is held until no call is under way, and then all are given
 * at once. So calls that could overlap do, and the count of rounds does not depend on timing.
 */
export async function awsCallsOf(work) {
  const rounds = []
  let items = 0
  let round
  async function inRound(name, call) {
    if (!round) {
      round = { waiting: 0 }
      round.over = new Promise((resolve) => Object.assign(round, { end: resolve }))
      rounds.push([])
    }
    const mine = round
    mine.waiting++
    rounds.at(-1).push(name)
    const reply = call()
    const count = await reply.then(itemsIn, () => 0)
    items += count
    if (--mine.waiting === 0) {
      round = undefined
      mine.end()
    }
    await mine.over
    return reply
  }
  const spies = [DynamoDBClient, S3Client].map(({ prototype }) => {
    const { send } = prototype
    return vi.spyOn(prototype, 'send').mockImplementation(function (command, ...rest) {
      return inRound(command.constructor.name, () => send.call(this, command, ...rest))
    })
  })
  try {
    await work()
  } finally {
    for (const spy of spies) spy.mockRestore()
  }
  return { rounds, items }
}
