// Import this first. Zod would otherwise try to compile its parsers from text, which the pages' policy reports.
import { config } from 'zod'

config({ jitless: true })
