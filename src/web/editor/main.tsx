import { messageOf } from '../../errors.js'
import { showPage } from '../shared/page.js'
import './style.css'

// The editor's state starts from the server's first answer, so loading it can fail.
showPage(await import('./editor.js').then(
  ({ Editor }) => <Editor />,
  (error) => <p class="panel alarming" role="alert">{messageOf(error)}</p>,
))
