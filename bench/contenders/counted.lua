-- Makes wrk send an exact number of requests and wait for every answer, so that the server's CPU can be divided
-- by that number. Arguments: the number, and the length that each body must have.

local wanted, length
local sent, answered = 0, 0

function init(args)
  wanted, length = tonumber(args[1]), tonumber(args[2])
end

function delay()
  sent = sent + 1
  return sent <= wanted and 0 or 3600000
end

function response(status, headers, body)
  if status ~= 200 or #body ~= length then
    io.stderr:write(string.format("under load, an answer had status %d and %d bytes, not %d", status, #body, length))
    os.exit(1)
  end
  answered = answered + 1
  if answered == wanted then
    io.write("complete")
    os.exit(0)
  end
end
