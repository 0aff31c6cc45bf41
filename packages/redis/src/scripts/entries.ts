/** Lua that reads a partition's entries, and drops those that have expired. */
export const ENTRIES = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local hasDeadlines = redis.call('EXISTS', deadlines) == 1

local function deadlineOf(key)
  local score = hasDeadlines and redis.call('ZSCORE', deadlines, key)
  return score and digits(tonumber(score)) or ''
end
local function isAlive(deadline) return deadline == '' or tonumber(deadline) > now end
local function valueOf(key) return isAlive(deadlineOf(key)) and redis.call('HGET', entries, key) end

-- False if this caller cannot. What has expired is invisible all the same.
local function dropExpired()
  if not hasDeadlines then return true end
  if not may('HDEL', entries, '') then return false end
  local due = redis.call('ZRANGEBYSCORE', deadlines, '-inf', digits(now), 'LIMIT', 0, 1000)
  return #due == 0 or
    try('HDEL', entries, unpack(due)) and try('HDEL', leases, unpack(due)) and try('ZREM', deadlines, unpack(due))
end

local function untilNextExpiry()
  local first = hasDeadlines and redis.call('ZRANGEBYSCORE', deadlines, '-inf', '(inf', 'WITHSCORES', 'LIMIT', 0, 1)[2]
  return first and math.max(0, first - now)
end

-- A test of whether a key has one of the texts, which come one a line. With none, every key passes.
local function sieve(lines)
  local texts = {}
  for text in string.gmatch(lines, '[^\\n]+') do texts[#texts + 1] = text end
  return function(key)
    for i = 1, #texts do
      if string.find(key, texts[i], 1, true) then return true end
    end
    return #texts == 0
  end
end

-- Sizes are known only once read, so a page is read in steps that grow while there is room for them.
local function nextStep(step, rows, bytes)
  if rows >= 500 or bytes >= pageBytes then return nil end
  return math.max(1, math.min(step * 4, 100, math.floor((pageBytes - bytes) * rows / math.max(bytes, 1))))
end

-- A cursor means nothing to another server process, whose hashes are seeded differently, so there the scan starts
-- again. Where INFO is forbidden, two signs of another server have to do: a connection that the caller has lost, and
-- a new address of Lua's redis table, which also tells of a restart or a redirect that the client has hidden.
local function page(from, isWanted)
  local server = string.match(try('INFO', 'server') or '', 'run_id:(%x+)') or epoch .. tostring(redis)
  local cursor, issuer = string.match(from, '^(%d+) (.+)$')
  local isFirst = issuer ~= server
  if isFirst then cursor = '0' end
  local rows, seen, bytes, step = {}, 0, 0, 2
  repeat
    local found = redis.call('HSCAN', entries, cursor, 'COUNT', step)
    local fields = found[2]
    for i = 1, #fields, 2 do
      local deadline = isWanted(fields[i]) and deadlineOf(fields[i])
      if deadline and isAlive(deadline) then rows[#rows + 1] = { fields[i], fields[i + 1], deadline } end
      bytes = bytes + #fields[i] + #fields[i + 1]
    end
    cursor, seen = found[1], seen + math.max(step, #fields / 2)
    step = nextStep(step, seen, bytes)
  until cursor == '0' or not step
  return { cursor == '0' and '' or cursor .. ' ' .. server, rows, isFirst and 1 or 0, redis.call('HLEN', entries) }
end
`;
