import { frontDoor } from '../lambda/front-door.ts'
import { startRuntime } from '../lambda/runtime.ts'
import { createApi } from './app.ts'

const runtime = startRuntime('api')

export const handler = frontDoor(runtime, createApi(runtime.core, runtime).fetch)
