// The part of PulseAudio's client library that is used here. Importing it throws where that is not installed.
import { koffi } from '../koffi.js'

export type Pointer = bigint

export interface ChannelMap {
  channels: number
  map: Int32Array
}

export interface DeviceInfo {
  name: string
  description: string | null
  channelMap: ChannelMap
}

export interface BufferAttributes {
  maxlength: number
  tlength: number
  prebuf: number
  minreq: number
  fragsize: number
}

export const FLOAT32LE = 5
export const CONTEXT = { noAutospawn: 1, ready: 4, failed: 5 } as const
export const STREAM = { ready: 2, failed: 3 } as const
export const STREAM_FLAG = { startCorked: 0x1, autoTimingUpdate: 0x8, dontMove: 0x200, earlyRequests: 0x4000 } as const
export const OPERATION_RUNNING = 0
/** In a buffer's attributes: let the server choose. */
export const SERVERS_CHOICE = 0xffffffff

const sampleSpec = koffi.struct('pa_sample_spec', { format: 'int', rate: 'uint32_t', channels: 'uint8_t' })
const channelMap = koffi.struct('pa_channel_map', { channels: 'uint8_t', map: koffi.array('int', 32) })
const u32 = 'uint32_t'

/** Each has only its first members, as far as the last that is read. A sink's and a source's begin alike. */
export const STRUCT = {
  device: koffi.struct({ name: 'str', index: 'uint32_t', description: 'str', sampleSpec, channelMap }),
  server: koffi.struct({ user: 'str', host: 'str', version: 'str', name: 'str' }),
  buffer: koffi.struct('pa_buffer_attr', { maxlength: u32, tlength: u32, prebuf: u32, minreq: u32, fragsize: u32 }),
  timing: koffi.struct({ time: koffi.array('long', 2), isLocal: 'int', sinkUs: 'uint64_t', sourceUs: 'uint64_t' }),
}

export const CALLBACK = {
  /** With no `info`, a list has ended. Later arguments are of no use here. */
  info: koffi.pointer(koffi.proto('void pa_info_cb(void *context, void *info)')),
  notify: koffi.pointer(koffi.proto('void pa_notify_cb(void *stream, void *data)')),
}

const library = koffi.load('libpulse.so.0')
const bind = <Result = number>(prototype: string): ((...values: unknown[]) => Result) => library.func(prototype)

export const pa = {
  mainloopNew: bind<Pointer>('void *pa_mainloop_new()'),
  mainloopApi: bind<Pointer>('void *pa_mainloop_get_api(void *loop)'),
  mainloopPrepare: bind('int pa_mainloop_prepare(void *loop, int timeoutUs)'),
  mainloopPoll: bind('int pa_mainloop_poll(void *loop)'),
  mainloopDispatch: bind('int pa_mainloop_dispatch(void *loop)'),
  properties: bind<Pointer>('void *pa_proplist_from_string(str text)'),
  contextNew: bind<Pointer>('void *pa_context_new_with_proplist(void *api, str name, void *properties)'),
  contextConnect: bind('int pa_context_connect(void *context, str server, int flags, void *spawn)'),
  contextDisconnect: bind<void>('void pa_context_disconnect(void *context)'),
  contextState: bind('int pa_context_get_state(void *context)'),
  contextErrno: bind('int pa_context_errno(void *context)'),
  errorText: bind<string>('str pa_strerror(int error)'),
  serverInfo: bind<Pointer>('void *pa_context_get_server_info(void *context, pa_info_cb *, void *)'),
  sinks: bind<Pointer>('void *pa_context_get_sink_info_list(void *context, pa_info_cb *, void *)'),
  sources: bind<Pointer>('void *pa_context_get_source_info_list(void *context, pa_info_cb *, void *)'),
  sink: bind<Pointer>('void *pa_context_get_sink_info_by_name(void *context, str name, pa_info_cb *, void *)'),
  source: bind<Pointer>('void *pa_context_get_source_info_by_name(void *context, str name, pa_info_cb *, void *)'),
  operationState: bind('int pa_operation_get_state(void *operation)'),
  operationUnref: bind<void>('void pa_operation_unref(void *operation)'),
  streamNew: bind<Pointer | null>('void *pa_stream_new(void *context, str name, pa_sample_spec *, pa_channel_map *)'),
  connectRecord: bind('int pa_stream_connect_record(void *stream, str device, pa_buffer_attr *, int flags)'),
  connectPlayback: bind(
    'int pa_stream_connect_playback(void *stream, str device, pa_buffer_attr *, int flags, void *volume, void *sync)',
  ),
  streamState: bind('int pa_stream_get_state(void *stream)'),
  bufferAttributes: bind<Pointer>('void *pa_stream_get_buffer_attr(void *stream)'),
  timing: bind<Pointer | null>('void *pa_stream_get_timing_info(void *stream)'),
  onUnderflow: bind<void>('void pa_stream_set_underflow_callback(void *stream, pa_notify_cb *, void *)'),
  onBufferChange: bind<void>('void pa_stream_set_buffer_attr_callback(void *stream, pa_notify_cb *, void *)'),
  cork: bind<Pointer | null>('void *pa_stream_cork(void *stream, int isCorked, void *callback, void *)'),
  flush: bind<Pointer | null>('void *pa_stream_flush(void *stream, void *callback, void *)'),
  peek: bind('int pa_stream_peek(void *stream, _Out_ void **data, _Out_ size_t *byteCount)'),
  drop: bind('int pa_stream_drop(void *stream)'),
  writableBytes: bind('intptr_t pa_stream_writable_size(void *stream)'),
  write: bind('int pa_stream_write(void *stream, void *data, size_t byteCount, void *free, int64_t offset, int seek)'),
  /** The C library's, which this one links to. */
  copy: bind<void>('void memcpy(void *to, void *from, size_t byteCount)'),
}
