import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { Worker } from 'node:worker_threads'

const MOST_PAYLOAD_BYTES = 6 * 1024 * 1024

const RUNTIME = `
  const { parentPort, workerData } = require('node:worker_threads')
  const loading = import(workerData.url)
  loading.catch(() => {})
  parentPort.on('message', async ({ id, event }) => {
    try {
      const result = await (await loading)[workerData.name](JSON.parse(event), {})
      parentPort.postMessage({ id, result: JSON.stringify(result ?? null) })
    } catch (error) {
      parentPort.postMessage({ id, error: String(error) })
    }
  })`

/** Loads a function's bundle in a thread of its own, which has `env` and nothing else. */
export function startFunction(folder, handler, env) {
  const [file, name] = handler.split('.')
  const workerData = { url: pathToFileURL(join(folder, `${file}.js`)).href, name }
  const worker = new Worker(RUNTIME, {
    eval: true,
    env,
    workerData,
    execArgv: [],
    stdout: true,
    stderr: true,
  })
  const waiting = new Map()
  const log = []
  let invocations = 0
  for (const stream of [worker.stdout, worker.stderr]) stream.on('data', (chunk) => log.push(String(chunk)))
  worker.on('message', ({ id, ...outcome }) => waiting.get(id)(outcome))

  async function invoke(payload) {
    const [id, event] = [invocations++, JSON.stringify(payload)]
    if (Buffer.byteLength(event) > MOST_PAYLOAD_BYTES) throw new RangeError('The event is over 6 MB.')
    const { result, error } = await new Promise((settle) => {
      waiting.set(id, settle)
      worker.postMessage({ id, event })
    })
    waiting.delete(id)
    if (error) throw new Error(error)
    if (Buffer.byteLength(result) > MOST_PAYLOAD_BYTES) throw new Error('The result is over 6 MB.')
    return JSON.parse(result)
  }
  return { invoke, log, stop: () => worker.terminate() }
}

function fits(pattern, value) {
  if (Array.isArray(pattern))
    return pattern.some((rule) => (rule.prefix ? value?.startsWith?.(rule.prefix) : rule === value))
  return Object.entries(pattern).every(([key, inner]) => fits(inner, value?.[key]))
}

/** An event source mapping: it filters records, batches them, and retries what the function reports as failed. */
export function feedStream({ FilterCriteria, BatchSize, MaximumRetryAttempts }, invoke) {
  const patterns = FilterCriteria?.Filters.map(({ Pattern }) => JSON.parse(Pattern)) ?? [{}]
  const waiting = []
  const feed = { delivered: 0, givenUp: 0, running: Promise.resolve() }

  async function deliver() {
    const Records = waiting.splice(0, BatchSize)
    if (Records.length === 0) return
    feed.delivered += Records.length
    for (let attempt = 0; attempt <= MaximumRetryAttempts; attempt++) {
      const result = await invoke({ Records }).catch(() => undefined)
      if (result?.batchItemFailures.length === 0) return
    }
    feed.givenUp++
  }
  feed.take = (records) => {
    waiting.push(...records.filter((record) => patterns.some((pattern) => fits(pattern, record))))
    // Lambda polls a shard four times a second.
    if (waiting.length > 0)
      feed.running = feed.running.then(() => waiting.length > 0 && sleep(250).then(deliver))
  }
  return feed
}
