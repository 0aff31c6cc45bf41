import { createHash } from 'node:crypto';
import { FORMAT } from './layout.js';

/** A Lua script, and the digest by which Redis knows it once it has run. */
export interface Script {
  readonly source: string;
  readonly sha: string;
}

/** Longer than any retry goes on, and than TCP goes on resending a command whose sender has given up. */
const RECEIPT_SECONDS = 3600;

const READ_LAYOUT = `
if redis.call('EXISTS', KEYS[1]) == 0 then
  redis.call('HSET', KEYS[1], 'format', '${FORMAT}', 'partitions', ARGV[1])
end
local stored = redis.call('HMGET', KEYS[1], 'format', 'partitions')
local layout = { stored[1] or '', stored[2] or '' }
`;

/** Gives a partition's format and the number of partitions, and sets them if the partition is new. */
export const OPEN = script(`${READ_LAYOUT} return layout`);

/**
 * All that a process ever does with a partition, as one atomic step: drop what has expired, run some operations, and
 * tell what has changed since the caller last asked. exchange.ts has the arguments and the reply.
 *
 * It has no `#!lua` line on purpose. Without one, a Redis that is out of memory refuses only a script's first write,
 * so reads and removals go on, and no write is cut in half.
 */
export const EXCHANGE = script(`${READ_LAYOUT}
local entries, changes, deadlines, receipt = KEYS[2], KEYS[3], KEYS[4], KEYS[5]
local partitions, streamLength, token, serial, channel, notice, position, bookmark, attempt = unpack(ARGV, 1, 9)
if layout[1] ~= '${FORMAT}' or layout[2] ~= partitions then return { layout } end

local function digits(number) return string.format('%.0f', number) end
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

-- An ID is a count and a random token, so no ID comes twice, even after Redis has lost its latest writes.
local last = redis.call('XREVRANGE', changes, '+', '-', 'COUNT', 1)[1]
local head = last and last[1]
local count = head and tonumber(string.match(head, '^%d+')) or 0
local hasWritten = false
local function record(op, key, value, deadline)
  count = count + 1
  head = digits(count) .. '-' .. token
  redis.call('XADD', changes, head, 'op', op, 'key', key, 'value', value, 'expires', deadline)
  hasWritten = true
end
if not head then
  -- A stream that was trimmed to nothing still remembers its last ID, and would refuse a lower one.
  redis.call('UNLINK', changes)
  record('begin', '', '', '')
end

local hasDeadlines = redis.call('EXISTS', deadlines) == 1
local due = hasDeadlines and redis.call('ZRANGEBYSCORE', deadlines, '-inf', digits(now), 'LIMIT', 0, 1000) or {}
if #due > 0 then
  redis.call('HDEL', entries, unpack(due))
  redis.call('ZREM', deadlines, unpack(due))
end

local function deadlineOf(key)
  local score = hasDeadlines and redis.call('ZSCORE', deadlines, key)
  return score and digits(tonumber(score)) or ''
end
local function isAlive(deadline) return deadline == '' or tonumber(deadline) > now end
local function valueOf(key) return isAlive(deadlineOf(key)) and redis.call('HGET', entries, key) end

-- A cursor means nothing to another server process, whose hashes are seeded differently, so there the scan starts
-- again. Where INFO is forbidden, two signs of another server have to do: a failed attempt, and a new address of
-- Lua's redis table, which also tells of a restart or a redirect that the client has hidden.
local function page(from)
  local info = redis.pcall('INFO', 'server')
  local server = type(info) == 'string' and string.match(info, 'run_id:(%x+)') or attempt .. tostring(redis)
  local cursor, issuer = string.match(from, '^(%d+) (.+)$')
  local found = redis.call('HSCAN', entries, issuer == server and cursor or '0', 'COUNT', 500)
  local fields, rows = found[2], {}
  for i = 1, #fields, 2 do
    local deadline = deadlineOf(fields[i])
    if isAlive(deadline) then rows[#rows + 1] = { fields[i], fields[i + 1], deadline } end
  end
  return { found[1] == '0' and '' or found[1] .. ' ' .. server, rows }
end

-- Each write returns whether it took effect.
local writes = {}
function writes.put(key, value, ttl)
  local deadline = ttl == '' and '' or digits(now + ttl)
  redis.call('HSET', entries, key, value)
  if deadline ~= '' then
    redis.call('ZADD', deadlines, deadline, key)
    hasDeadlines = true
  elseif hasDeadlines then
    redis.call('ZREM', deadlines, key)
  end
  record('put', key, value, deadline)
  return true
end
function writes.swap(key, value, digest)
  local current = valueOf(key)
  if not current or redis.sha1hex(current) ~= digest then return false end
  redis.call('HSET', entries, key, value)
  record('put', key, value, deadlineOf(key))
  return true
end
function writes.remove(key)
  if not valueOf(key) then return false end
  redis.call('HDEL', entries, key)
  redis.call('ZREM', deadlines, key)
  record('remove', key, '', '')
  return true
end
function writes.clear()
  if redis.call('UNLINK', entries, deadlines) > 0 then record('clear', '', '', '') end
  return true
end

-- The receipt tells a batch that is sent again, or that arrives after its successor, from a new one.
local earlier
if serial ~= '' then
  local lastSerial, outcomes = string.match(redis.call('GET', receipt) or '0 ', '^(%d+) (%d*)$')
  if tonumber(lastSerial) > tonumber(serial) then return redis.error_reply('OVERTAKEN by a later batch') end
  if lastSerial == serial then earlier = outcomes end
end

local outcomes, results = {}, {}
for i = 10, #ARGV, 4 do
  local op, key, n, isDone = ARGV[i], ARGV[i + 1], #results + 1, false
  if earlier then
    isDone = string.sub(earlier, n, n) == '1'
  elseif writes[op] then
    isDone = writes[op](key, ARGV[i + 2], ARGV[i + 3])
  end
  outcomes[n] = isDone and '1' or '0'
  results[n] = isDone and 1 or 0
  if op == 'page' then
    results[n] = page(key)
  elseif op == 'get' or (op == 'swap' and not isDone) then
    local value = valueOf(key)
    if value then results[n] = { value, redis.sha1hex(value) } end
  end
end
if serial ~= '' and not earlier then
  -- A full Redis would refuse the SET as a first write, and with it the removal of a key that is not there.
  if not hasWritten then redis.call('UNLINK', receipt) end
  redis.call('SET', receipt, serial .. ' ' .. table.concat(outcomes), 'EX', ${RECEIPT_SECONDS})
end

-- The caller can go on only from a record that is still there. Otherwise it has to load the partition again.
local missed, isLost = {}, false
if position ~= head then
  isLost = position == '' or #redis.call('XRANGE', changes, position, position) == 0
  if isLost then
    bookmark = 'start'
  else
    for i, change in ipairs(redis.call('XRANGE', changes, '(' .. position, '+')) do
      local fields = change[2]
      missed[i] = { fields[2], fields[4] or '', fields[6] or '', fields[8] or '' }
    end
  end
end
if hasWritten then
  redis.call('XTRIM', changes, 'MAXLEN', streamLength)
  redis.pcall('PUBLISH', channel, notice)
end
return { layout, results, head, now, isLost and 1 or 0, #due == 1000 and 1 or 0, missed, bookmark ~= '' and page(bookmark) or 0 }
`);

function script(source: string): Script {
  return { source, sha: createHash('sha1').update(source).digest('hex') };
}
