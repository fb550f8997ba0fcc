// Writes the JavaScript that copies plain objects into and out of the core's memory, from the compiler's own layout.

/** @typedef {import('assemblyscript').Program} Program */
/** @typedef {{ name: string, type: string, offset: number }} Field */

/** How a DataView names each kind of field. Arrays are left out: they are copied whole, where they are wanted. */
const ACCESSORS = new Map([['f64', 'Float64'], ['i32', 'Int32'], ['bool', 'Uint8']])

/**
 * @param {Program} program
 * @param {string} className
 * @returns {Field[]}
 */
function fieldsOf(program, className) {
  const layout = [...program.managedClasses.values()].find(({ name }) => name === className)
  if (!layout?.members) throw new Error(`The core has no class ${className}`)
  return [...layout.members.values()].flatMap((member) => {
    const { instance: field } = /** @type {import('assemblyscript').PropertyPrototype} */ (member)
    if (!field?.isField) return []
    return { name: field.name, type: field.type.classReference?.name ?? String(field.type), offset: field.memoryOffset }
  })
}

/**
 * @param {Program} program
 * @param {string[]} classNames
 * @returns {string[]} For each, the lines of a type `XFields`, of `readX` and of `writeX`. One may hold the others.
 */
export function recordBindings(program, classNames) {
  return classNames.flatMap((className) => {
    const fields = fieldsOf(program, className).filter(({ type }) => ACCESSORS.has(type) || classNames.includes(type))
    const [types, reads, writes] = /** @type {string[][]} */ ([[], [], []])
    for (const { name, type, offset } of fields) {
      const [accessor, place] = [ACCESSORS.get(type), `at + ${offset}`]
      if (accessor === undefined) {
        types.push(`  ${name}: ${type}Fields`)
        reads.push(`  read${type}(memory, memory.getUint32(${place}, true), into.${name})`)
        writes.push(`  write${type}(memory, memory.getUint32(${place}, true), from.${name})`)
      } else if (type === 'bool') {
        types.push(`  ${name}: boolean`)
        reads.push(`  into.${name} = memory.get${accessor}(${place}) !== 0`)
        writes.push(`  memory.set${accessor}(${place}, Number(from.${name}))`)
      } else {
        types.push(`  ${name}: number`)
        reads.push(`  into.${name} = memory.get${accessor}(${place}, true)`)
        writes.push(`  memory.set${accessor}(${place}, from.${name}, true)`)
      }
    }
    const type = `${className}Fields`
    return [
      [`interface ${type} {`, ...types, '}'],
      [`export function read${className}(memory: DataView, at: number, into: ${type}): void {`, ...reads, '}'],
      [`export function write${className}(memory: DataView, at: number, from: ${type}): void {`, ...writes, '}'],
    ].flat()
  })
}
