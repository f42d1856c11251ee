// When a job is stopped for memory. No real worker grows on cue, so the sizes are scripted.

import t from 'tap';
import { MemoryBudget } from '#dist/resources/memory-budget.js';
import { Warden } from '#dist/transform/pool/warden.js';

const MIB = 1024 * 1024;
const LIMIT = 1024 * 1024 * MIB;

/** Gives the verdicts on one job whose heap has these sizes in turn, with this much room below 27/32 of the budget. */
function verdictsOn(heapMibs, { pending, roomMib }) {
  const verdicts = [];
  const warden = new Warden(new MemoryBudget(LIMIT));
  let listener;
  const slot = { tickets: [{ startedAt: -Infinity }], link: { measure: (_, given) => (listener = given) } };
  const pool = {
    busySlots: [slot],
    pending,
    maxHeapBytes: 256 * MIB,
    get outsideBytes() {
      return (27 / 32) * LIMIT - roomMib * MIB - process.memoryUsage.rss();
    },
    relieve() {},
    stopForMemory: (_, verdict) => verdicts.push(verdict),
  };
  warden.add(pool);
  warden.watch(0);
  for (const mib of heapMibs) listener({ total: mib * MIB, heap: { now: mib * MIB, beforeJob: 0 } });
  pool.busySlots = [];
  return verdicts;
}

const DOUBLING = [16, 32, 64, 128];
t.same(verdictsOn(DOUBLING, { pending: 2, roomMib: 300 }), ['in-the-way']);
t.same(verdictsOn(DOUBLING, { pending: 2, roomMib: 500 }), [], 'two more doublings would fit');
t.same(verdictsOn(DOUBLING, { pending: 1, roomMib: 300 }), [], 'no other job competes');
t.same(verdictsOn([32, 64, 96, 128], { pending: 2, roomMib: 100 }), [], 'it grows steadily');
t.same(verdictsOn([300], { pending: 1, roomMib: 500 }), ['too-large']);

/** Which of these jobs is stopped, and why, when the server has grown to this many MiB of its 1,024. */
function stoppedAt(usedMib, jobs) {
  const stopped = [];
  const warden = new Warden(new MemoryBudget(1024 * MIB));
  const busySlots = jobs.map(({ mib, isLastTry }) => ({
    tickets: [{ startedAt: Infinity, leastUsedBytes: 0, isLastTry }],
    measuredBytes: mib * MIB,
    link: {},
  }));
  warden.add({
    busySlots,
    pending: 1,
    get outsideBytes() {
      return usedMib * MIB - process.memoryUsage.rss();
    },
    relieve() {},
    stopForMemory: (slot, verdict) => stopped.push(busySlots.indexOf(slot), verdict),
  });
  warden.watch(0);
  return stopped;
}

const LAST = { mib: 200, isLastTry: true };
t.same(stoppedAt(800, [{ mib: 200 }]), [0, 'in-the-way']);
t.same(stoppedAt(800, [LAST]), [], 'a last try may use the reserve');
t.same(stoppedAt(800, [LAST, { ...LAST, mib: 150 }]), [1, 'in-the-way'], 'but only one');
t.same(stoppedAt(900, [LAST]), [0, 'in-the-way'], 'and not beyond 27/32');
t.same(stoppedAt(800, [{ ...LAST, mib: 300 }]), [0, 'too-large']);
