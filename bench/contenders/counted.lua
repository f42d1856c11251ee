-- Makes wrk send an exact number of requests and wait for every answer, so that the server's CPU can be divided
-- by that number. Arguments: the number, the length that each body must have, and how many URLs take turns.
-- They differ in the folder /0/ of the path.

local wanted, length
local sent, answered = 0, 0
local requests, turn = {}, 0

function init(args)
  wanted, length = tonumber(args[1]), tonumber(args[2])
  for number = 1, tonumber(args[3]) do
    requests[number] = wrk.format(nil, (wrk.path:gsub("/0/", "/" .. (number - 1) .. "/", 1)))
  end
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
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
