/** About what a record takes in Redis beyond its key and value: its fields, and what the allocator rounds up. */
const RECORD_BYTES = 40;
const ROUNDING = 1.25;

/** Lua that writes, reads and trims a partition's stream of changes. */
export const STREAM = `
-- An ID is a count and a random token, so no ID comes twice, even after Redis has lost its latest writes.
local function countOf(id) return tonumber(string.match(id, '^%d+')) end
local last = redis.call('XREVRANGE', changes, '+', '-', 'COUNT', 1)[1]
local head = last and last[1] or '0-0'
local count, recordedBytes, clearedAt = countOf(head), 0, nil

local function record(op, key, value, deadline)
  count = count + 1
  head = digits(count) .. '-' .. token
  redis.call('XADD', changes, head, 'op', op, 'key', key, 'value', value, 'expires', deadline)
  recordedBytes = recordedBytes + (#key + #value) * ${ROUNDING} + ${RECORD_BYTES}
  if op == 'clear' then clearedAt = count end
end

-- A stream that was trimmed to nothing still remembers its last ID, and would refuse a lower one.
local function beginStream()
  if not last and may('XADD', changes, '*', '', '') and try('UNLINK', changes) then record('begin', '', '', '') end
end

-- The caller can go on from a record that is still there, or from a clear that it has not seen, since nothing before
-- that matters. Otherwise it has to load the partition again.
local function resumption(position)
  if position == '' then return nil end
  if #redis.call('XRANGE', changes, position, position) == 1 then return '(' .. position end
  local first = redis.call('XRANGE', changes, '-', '+', 'COUNT', 1)[1]
  return first and first[2][2] == 'clear' and countOf(first[1]) > countOf(position) and '-' or nil
end

-- A page of records, and the ID of the last.
local function recordsFrom(from, isWanted)
  local records, reached, seen, bytes, step = {}, head, 0, 0, 2
  repeat
    local found = redis.call('XRANGE', changes, from, '+', 'COUNT', step)
    for _, change in ipairs(found) do
      local fields = change[2]
      local key, value = fields[4] or '', fields[6] or ''
      if key == '' or isWanted(key) then records[#records + 1] = { fields[2], key, value, fields[8] or '' } end
      reached, seen, bytes = change[1], seen + 1, bytes + #key + #value
      if bytes >= pageBytes then break end
    end
    from, step = '(' .. reached, nextStep(step, seen, bytes)
  until reached == head or #found == 0 or not step
  return records, reached
end

-- Redis trims only by count. So each sixteenth of the byte limit gets a mark, 'count:bytes', newest first. The record
-- at the first mark past the limit stays, so that even after an outsize batch the others can go on from where they are.
local function lengthWithinBytes()
  local bytes = redis.call('HINCRBY', layoutKey, 'unmarked', digits(recordedBytes))
  if bytes < streamBytes / 16 then return streamLength end
  local marks, length = { digits(count) .. ':' .. digits(bytes) }, streamLength
  for at, size in string.gmatch(redis.call('HGET', layoutKey, 'marks') or '', '(%d+):(%d+)') do
    -- A later count is from a stream that has since been lost.
    if tonumber(at) >= count then break end
    bytes = bytes + size
    if bytes > streamBytes * 15 / 16 then
      length = math.min(length, count - at + 1)
      break
    end
    marks[#marks + 1] = at .. ':' .. size
  end
  redis.call('HSET', layoutKey, 'unmarked', '0', 'marks', table.concat(marks, ' '))
  return length
end

local function trimStream()
  local length = math.min(lengthWithinBytes(), clearedAt and count - clearedAt + 1 or streamLength)
  redis.call('XTRIM', changes, 'MAXLEN', digits(length))
end
`;
