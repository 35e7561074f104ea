import { frontDoor } from '../lambda/front-door.ts'
import { startRuntime } from '../lambda/runtime.ts'
import { createSite } from './app.ts'

const runtime = startRuntime('site')

export const handler = frontDoor(runtime, createSite(runtime.core, runtime).fetch)
