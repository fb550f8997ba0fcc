// Calls to the page's own server. A failure is an Error whose message can be shown to the user.

async function call(route: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(`/api/${route}`, init).catch(() => {
    throw new Error('scatsynth does not answer. Is it still running in the terminal?')
  })
  if (!response.ok) throw new Error(((await response.json()) as { error: string }).error)
  return response
}

export async function get<Answer>(route: string): Promise<Answer> {
  return (await (await call(route)).json()) as Answer
}

export function post(route: string, message: object = {}): Promise<Response> {
  return call(route, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(message) })
}
