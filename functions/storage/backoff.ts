import { setTimeout as sleep } from 'node:timers/promises'

/** Waits a random time that grows with `attempt` (from 0), so that colliding writers drift apart. */
export function backOff(attempt: number, longestMs = 400): Promise<void> {
  return sleep(Math.random() * Math.min(longestMs, 5 * 2 ** attempt))
}
