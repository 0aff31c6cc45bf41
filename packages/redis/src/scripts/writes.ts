/** Longer than any retry goes on, and than TCP goes on resending a command whose sender has given up. */
const RECEIPT_MS = 3_600_000;

/**
 * Lua for each kind of write, and for the receipts that keep one from being applied twice. A write returns whether it
 * took effect. One that stores a value begins with its HSET, which a full Redis refuses. The others begin with a
 * removal, which it allows.
 */
export const WRITES = `
local writes, written, current = {}, {}, 0

-- Checked beforehand, since a denial halfway would leave half a write.
local function writeDenial()
  local key = entries
  return denial({
    { 'HSET', key, '', '' }, { 'HDEL', key, '' }, { 'HINCRBY', key, '', '0' }, { 'HRANDFIELD', key }, { 'UNLINK', key },
    { 'XADD', key, '*', '', '' }, { 'XTRIM', key, 'MAXLEN', '0' }, { 'ZADD', key, '0', '' }, { 'ZREM', key, '' },
    { 'HKEYS', key },
  })
end

-- The caller has the key and the value, so it is told only which of its operations made the record.
local function change(op, key, value, deadline)
  record(op, key, value, deadline)
  written[#written + 1] = { op, current, deadline }
  return true
end
local function setDeadline(key, ttl)
  if ttl == '' then
    if hasDeadlines then redis.call('ZREM', deadlines, key) end
    return ''
  end
  local deadline = digits(now + ttl)
  redis.call('ZADD', deadlines, deadline, key)
  hasDeadlines = true
  return deadline
end
local function hasDigest(key, digest)
  local value = valueOf(key)
  return value and redis.sha1hex(value) == digest
end

function writes.put(key, value, ttl)
  redis.call('HSET', entries, key, value)
  return change('put', key, value, setDeadline(key, ttl))
end
function writes.add(key, value, ttl) return not valueOf(key) and writes.put(key, value, ttl) end
function writes.swap(key, value, digest)
  if not hasDigest(key, digest) then return false end
  redis.call('HSET', entries, key, value)
  return change('put', key, value, deadlineOf(key))
end
-- Removals are recorded even if they find nothing: the copies may still have what Redis has evicted.
function writes.remove(key)
  local wasAlive = isAlive(deadlineOf(key))
  local wasThere = redis.call('HDEL', entries, key) == 1
  setDeadline(key, '')
  change('remove', key, '', '')
  return wasThere and wasAlive
end
function writes.drop(key, digest) return hasDigest(key, digest) and writes.remove(key) end
function writes.clear()
  redis.call('UNLINK', entries, deadlines, leases)
  return change('clear', '', '', '')
end

-- A lease is a deadline without an entry. So it ends with any write that sets or drops the key's deadline, even one
-- by a release that knows of no leases.
local function holderOf(key)
  local deadline = deadlineOf(key)
  return deadline ~= '' and isAlive(deadline) and not valueOf(key) and redis.call('HGET', leases, key)
end
function writes.lease(key, holder, ttl)
  if valueOf(key) or holderOf(key) then return false end
  redis.call('HDEL', entries, key)
  redis.call('HSET', leases, key, holder)
  setDeadline(key, ttl)
  return true
end
function writes.renew(key, holder, ttl)
  if holderOf(key) ~= holder then return false end
  setDeadline(key, '')
  setDeadline(key, ttl)
  return true
end
-- Ends a lease, and stores the value if there is one and the lease still held.
function writes.fill(key, value, terms)
  local holder, ttl = string.match(terms, '^(%S+) (%d*)$')
  local isHeld = holderOf(key) == holder
  if isHeld and value ~= '' then writes.put(key, value, ttl) elseif isHeld then setDeadline(key, '') end
  if redis.call('HGET', leases, key) == holder then redis.call('HDEL', leases, key) end
  return isHeld
end
function writes.revoke(tenants)
  local isWanted = sieve(tenants)
  for _, key in ipairs(redis.call('HKEYS', leases)) do
    if isWanted(key) then redis.call('HDEL', leases, key) end
  end
  return true
end

local function readReceipt()
  local lastSerial, outcomes = string.match(redis.call('HGET', receipts, writer) or '0  0', '^(%d+) (%d*) ')
  return tonumber(lastSerial), outcomes
end

-- Receipts have no TTL, which would make them the first to be evicted. Each new writer clears away some old ones.
local function saveReceipt(outcomes, isNewWriter)
  -- A full Redis would refuse the HSET as a first write, and with it a batch that stores nothing.
  if #written == 0 then redis.call('HDEL', receipts, writer) end
  local others = isNewWriter and redis.call('HRANDFIELD', receipts, 20, 'WITHVALUES') or {}
  for i = 1, #others, 2 do
    if now - string.match(others[i + 1], '%d+$') > ${RECEIPT_MS} then redis.call('HDEL', receipts, others[i]) end
  end
  redis.call('HSET', receipts, writer, serial .. ' ' .. outcomes .. ' ' .. digits(now))
end
`;
