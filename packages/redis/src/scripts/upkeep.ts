// The small scripts, which run on connecting and in times of trouble.
import { script } from './script.js';

/** Reads a partition's layout. The first three arguments are the one that the caller would give a new partition. */
export const LAYOUT = `
local function saveLayout(call)
  if ARGV[3] == '' then return call('HSET', layoutKey, 'format', ARGV[1], 'partitions', ARGV[2]) end
  return call('HSET', layoutKey, 'format', ARGV[1], 'partitions', ARGV[2], 'affinity', ARGV[3])
end
local function readLayout()
  if redis.call('EXISTS', layoutKey) == 0 then return { unpack(ARGV, 1, 3) }, true end
  local stored = redis.call('HMGET', layoutKey, 'format', 'partitions', 'affinity')
  return { stored[1] or '', stored[2] or '', stored[3] or '' }, false
end
`;

/** Gives the layout, which it sets if the cache is new, and the eviction policy, if the user may know it. */
export const OPEN = script(
  LAYOUT,
  `
local key = layoutKey
local denied = denial({
  { 'TIME' }, { 'EXISTS', key }, { 'HGET', key, '' }, { 'HMGET', key, '' }, { 'HLEN', key }, { 'HSCAN', key, '0' },
  { 'XRANGE', key, '-', '+' }, { 'XREVRANGE', key, '+', '-' }, { 'ZSCORE', key, '' }, { 'ZRANGEBYSCORE', key, '0', '0' },
})
if denied then return denied end
local layout, isNew = readLayout()
if isNew and may('HSET', key, '', '') then saveLayout(redis.call) end
return { layout, string.match(try('INFO', 'memory') or '', 'maxmemory_policy:([%w-]+)') or '' }
`,
);

/** Fails unless it has reached the primary that serves a partition. */
export const PROBE = script(`return isReplica() and redis.error_reply('READONLY This server is a replica.') or 1`);

/** Cuts a stream down to the newest records that fit in the given bytes, at least two. Gives how many it dropped. */
export const SHED = script(`
local room, kept, from = tonumber(ARGV[1]), 0, '+'
while kept < 2 or (room > 0 and kept < 100) do
  local record = redis.call('XREVRANGE', changes, from, '-', 'COUNT', 1)[1]
  if not record then return 0 end
  room, kept, from = room - #record[2][4] - #record[2][6], kept + 1, '(' .. record[1]
end
return redis.call('XTRIM', changes, 'MAXLEN', kept)
`);
