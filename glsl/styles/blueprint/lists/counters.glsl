// Adds to the pool's counters. Atomics on one address run one after another, so a subgroup shares one.
// Helper invocations must not call these functions. Include this file first.
#ifdef HAS_BALLOT
#extension GL_KHR_shader_subgroup_ballot : require
#endif

layout(binding = 6) buffer Counters {
    uint counters[];
};

// Adds 1 to a counter, and returns what it was. All of a subgroup take the counter that its first names.
uint take_number(inout uint counter) {
#ifdef HAS_BALLOT
    counter = subgroupBroadcastFirst(counter);
    uvec4 lanes = subgroupBallot(true);
    uint count = subgroupBallotBitCount(lanes), first = 0;
    if (subgroupElect()) {
        first = atomicAdd(counters[counter], count);
    }
    return subgroupBroadcastFirst(first) + subgroupBallotExclusiveBitCount(lanes);
#else
    return atomicAdd(counters[counter], 1);
#endif
}

// Adds 1 to each invocation's own counter.
void count_in(uint counter) {
#ifdef HAS_BALLOT
    for (bool is_counted = false; !is_counted;) {
        is_counted = counter == subgroupBroadcastFirst(counter);
        uint count = subgroupBallotBitCount(subgroupBallot(is_counted));
        if (subgroupElect()) {
            atomicAdd(counters[counter], count);
        }
    }
#else
    atomicAdd(counters[counter], 1);
#endif
}
