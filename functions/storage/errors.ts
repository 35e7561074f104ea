/** A write's expectation did not hold, or it collided with another write. Nothing was written. */
export class ConditionFailed extends Error {
  constructor() {
    super('The stored data changed since it was read.')
  }
}

/** The store refused or did not answer. A write that ends this way may or may not have happened. */
export class StorageUnavailable extends Error {
  constructor(cause: unknown) {
    super(`Storage failed: ${cause instanceof Error ? cause.message : String(cause)}`, { cause })
  }
}
