import type { IncomingMessage, ServerResponse } from 'node:http'
import type { z } from 'zod'
import { Refusal, readMessage } from './guards.js'

export interface Route {
  method: 'GET' | 'POST'
  answer(request: IncomingMessage, response: ServerResponse): Promise<void> | void
}

export function send(response: ServerResponse, type: string, body: Uint8Array | string): void {
  response.setHeader('Content-Type', type).end(body)
}

export function sendJson(response: ServerResponse, value: unknown): void {
  send(response, 'application/json', JSON.stringify(value ?? null))
}

/** A question that takes no input and changes nothing. */
export function query(read: () => unknown): Route {
  return { method: 'GET', answer: async (_request, response) => sendJson(response, await read()) }
}

/** The only way for input to reach the program: a JSON message that has passed `schema`. */
export function action<Message>(schema: z.ZodType<Message>, act: (message: Message) => unknown): Route {
  return {
    method: 'POST',
    async answer(request, response) {
      const parsed = schema.safeParse(await readMessage(request))
      if (!parsed.success) {
        const [{ path, message }] = parsed.error.issues
        throw new Refusal(400, path.length > 0 ? `${path.join('.')}: ${message}` : message)
      }
      sendJson(response, await act(parsed.data))
    },
  }
}
