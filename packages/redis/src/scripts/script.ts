import { createHash } from 'node:crypto';

/** A Lua script, and the digest by which Redis knows it once it has run. */
export interface Script {
  readonly source: string;
  readonly sha: string;
}

/** What every script begins with. The keys come in the order that `partitionKeys` gives them. */
const PRELUDE = `
local layoutKey, entries, changes, deadlines, receipts, leases = unpack(KEYS)
local may = redis.acl_check_cmd or function() return true end

local function digits(number) return string.format('%.0f', number) end

-- For what can be done without, such as the chores that a reader or a Redis short of replicas is refused.
local function try(...)
  local reply = may(...) and redis.pcall(...)
  return not (type(reply) == 'table' and reply.err) and reply
end

-- Redis's own error does not say which command a script was denied. Each comes with arguments that it would accept.
local function denial(commands)
  local denied = {}
  for _, command in ipairs(commands) do
    if not may(unpack(command)) then denied[#denied + 1] = '+' .. string.lower(command[1]) end
  end
  return #denied > 0 and redis.error_reply('NOPERM The ACL of this user lacks ' .. table.concat(denied, ' '))
end

-- ROLE is closed to scripts, and INFO to many users. This write changes nothing, and a replica refuses it.
local function isReplica()
  local reply = may('ZREM', deadlines, '') and redis.pcall('ZREM', deadlines, '')
  return type(reply) == 'table' and string.find(reply.err, 'READONLY') ~= nil
end
`;

/**
 * Joins `parts` into a script. It has no `#!lua` line on purpose. Without one, a Redis that is out of memory refuses
 * only a script's first write, so reads and removals go on, and no write is cut in half.
 */
export function script(...parts: string[]): Script {
  const source = PRELUDE + parts.join('');
  return { source, sha: digestOf(source) };
}

/** What `redis.sha1hex` makes of `text`. */
export function digestOf(text: string): string {
  return createHash('sha1').update(text).digest('hex');
}
