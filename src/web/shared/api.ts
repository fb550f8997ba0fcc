// Calls to the page's own server. A failure is an Error whose message can be shown to the user.

async function call<Answer>(route: string, init?: RequestInit): Promise<Answer> {
  const response = await fetch(`/api/${route}`, init).catch(() => {
    throw new Error('scatsynth does not answer. Is it still running in the terminal?')
  })
  if (!response.ok) throw new Error(((await response.json()) as { error: string }).error)
  return (await response.json()) as Answer
}

export function get<Answer>(route: string): Promise<Answer> {
  return call(route)
}

export function post<Answer = null>(route: string, message: object = {}): Promise<Answer> {
  return call(route, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(message) })
}
