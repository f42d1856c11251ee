# The replicas' settings. To stand in front of another service, add for instance
#   upstream: http://my-site:80
root: /site
# A pod goes on serving until the cluster has stopped routing to it.
timeouts:
  drainDelay: 5
# With the container's two workers, these fit its memory limit.
limits:
  memory: 512 MiB
  document: 64 MiB
  queueBytes: 128 MiB
