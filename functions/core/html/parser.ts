// What `loadParser` gives.
export { activePiecesInHtml, assertNothingActiveAdded } from './active-content.ts'
export { activePiecesInXml } from './active-xml.ts'
export { assertParsable } from './parse.ts'
export { findProblems } from './problems.ts'
export { asWritten, toXhtml } from './xhtml.ts'
