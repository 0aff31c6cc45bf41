import { ENTRIES } from './entries.js';
import { script } from './script.js';
import { STREAM } from './stream.js';
import { LAYOUT } from './upkeep.js';
import { WRITES } from './writes.js';

const ARGUMENTS = `
local streamLength, streamBytes, pageBytes = tonumber(ARGV[4]), tonumber(ARGV[5]), tonumber(ARGV[6])
local token, writer, serial, channel, notice, epoch, position, bookmark, tenants = unpack(ARGV, 7, 15)
local FIRST_OPERATION = 16

local layout, isNew = readLayout()
if layout[1] ~= ARGV[1] or layout[2] ~= ARGV[2] or layout[3] ~= ARGV[3] then return { token, layout } end
`;

const OPERATIONS = `
local AGAIN = 2
local tellsValue = { get = true, add = true, swap = true, drop = true, lease = true, fill = true }

-- With the outcomes of an earlier run of the batch, only reads.
local function runOperations(earlier)
  local outcomes, results, bytes, isPutOff = {}, {}, 0, {}
  for i = FIRST_OPERATION, #ARGV, 4 do
    local op, key, n, isDone = ARGV[i], ARGV[i + 1], #results + 1, false
    current = n - 1
    if earlier then
      isDone = string.sub(earlier, n, n) == '1'
    elseif writes[op] then
      isDone = writes[op](key, ARGV[i + 2], ARGV[i + 3])
    end
    outcomes[n], results[n] = isDone and '1' or '0', isDone and 1 or 0
    if op == 'page' then
      results[n] = page(key, sieve(ARGV[i + 2]))
    elseif op == 'get' and (bytes >= pageBytes or isPutOff[key]) then
      results[n] = AGAIN
    elseif tellsValue[op] and not isDone then
      local value = valueOf(key)
      if value then
        results[n], bytes = { value, redis.sha1hex(value) }, bytes + #value
      elseif op == 'add' then
        -- The value that was in its way has gone since the earlier run. A later get of the key must not pass it.
        results[n], isPutOff[key] = AGAIN, true
      end
    end
  end
  return results, table.concat(outcomes)
end
`;

const STEPS = `
-- The receipt tells a batch that is sent again, or that arrives after its successor, from a new one.
local lastSerial, earlier
if serial ~= '' then
  local denied = writeDenial()
  if denied then return denied end
  lastSerial, earlier = readReceipt()
  if lastSerial > tonumber(serial) then return redis.error_reply('OVERTAKEN by a later batch') end
  if lastSerial < tonumber(serial) then earlier = nil end
end

beginStream()
local canDrop = dropExpired()

local isFollowing, isWanted = position ~= '-', sieve(tenants)
local missed, reached, isLost = {}, head, false
if isFollowing and position ~= head then
  local from = resumption(position)
  if from then missed, reached = recordsFrom(from, isWanted) else isLost, bookmark = true, 'start' end
end
local isCaughtUp = reached == head

local results, outcomes = runOperations(earlier)
if serial ~= '' and not earlier then saveReceipt(outcomes, lastSerial == 0) end

if isNew then saveLayout(try) end
if recordedBytes > 0 then
  trimStream()
  try('PUBLISH', channel, notice)
end

return {
  token, results, head, isCaughtUp and '' or reached, now, canDrop and untilNextExpiry() or -1, isLost and 1 or 0,
  recordedBytes == 0 and isReplica() and 1 or 0, missed, isFollowing and isCaughtUp and not isLost and written or {},
  isCaughtUp and bookmark ~= '' and page(bookmark, isWanted) or 0,
}
`;

/**
 * All that a process does with a partition from day to day, as one atomic step: drop what has expired, tell what has
 * changed since the caller last asked, and run some operations. redis/exchange.ts has the arguments and the reply.
 */
export const EXCHANGE = script(LAYOUT, ARGUMENTS, ENTRIES, STREAM, WRITES, OPERATIONS, STEPS);
