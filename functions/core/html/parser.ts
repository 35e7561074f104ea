// What `loadParser` gives.

export { keepSource, meanTheSame } from '../keep-source/keep-source.ts'
export { activePiecesInHtml, assertNothingActiveAdded } from './active-content.ts'
export { activePiecesInXml } from './active-xml.ts'
export { encodeLike } from './encode.ts'
export { assertParsable } from './parse.ts'
export { findProblems } from './problems.ts'
export { asWritten, toXhtml } from './xhtml.ts'
