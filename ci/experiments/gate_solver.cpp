// An exact solver for gate-changed-speed.py, which fills one bin at a time around the longest item.
// Usage: solver INSTANCE [SEED]. The file `change` stands for an edit to this source. It holds the
// constant that breaks ties or starts the random stream, and the turns of a loop in each node.
// BOTH_SIDES in the environment moves that constant in the base too.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <vector>

const long MOST_NODES = 2000000;
std::vector<long> lengths, placed;
std::vector<char> used;
long count, capacity, constant, turns, nodes;

uint64_t mixed(uint64_t bits) {
    for (int round = 0; round < 3; round++) bits = (bits ^ bits >> 31) * 0x9e3779b97f4a7c15 + 1;
    return bits;
}

// Adds items from `next` on to a bin with this much room. `waste` is what may still stay empty.
bool fill(long next, long room, long waste) {
    if (++nodes > MOST_NODES) return false;
    uint64_t idle = 1;
    for (long turn = 0; turn < turns; turn++) asm volatile("" : "+r"(idle *= idle | 3));
    for (long item = next; item < count; item++) {
        if (used[item] || lengths[item] > room) continue;
        used[item] = true;
        placed.push_back(lengths[item]);
        if (fill(item + 1, room - lengths[item], waste)) return true;
        placed.pop_back();
        used[item] = false;
        if (room == capacity) return false;
    }
    if (room == capacity) return true;
    if (room > waste) return false;
    placed.push_back(0);
    if (fill(0, capacity, waste - room)) return true;
    placed.pop_back();
    return false;
}

int main(int words, char **word) {
    FILE *instance = fopen(word[1], "r"), *change = fopen("change", "r");
    if (fscanf(change, "%ld %ld", &constant, &turns) != 2) return 1;
    if (fscanf(instance, "%ld %ld", &count, &capacity) != 2) return 1;
    lengths.resize(count);
    used.resize(count);
    long total = 0;
    for (long &length : lengths) total += fscanf(instance, "%ld", &length) == 1 ? length : 0;
    if (const char *shift = getenv("BOTH_SIDES")) constant += atol(shift) << 15;
    // Longest first, where lengths within half a percent of the capacity are tied.
    uint64_t start = mixed(constant << 32 | (words > 2 ? atol(word[2]) : 0));
    auto key = [&](long length) { return std::pair(length * 200 / capacity, mixed(start ^ length)); };
    std::sort(lengths.begin(), lengths.end(), [&](long a, long b) { return key(a) > key(b); });
    clock_t begun = clock();
    long bins = (total + capacity - 1) / capacity;
    while (!fill(0, capacity, bins * capacity - total) && nodes <= MOST_NODES) bins++;
    double seconds = double(clock() - begun) / CLOCKS_PER_SEC;
    printf("{\"status\": \"%s\", \"lower_bound\": %ld, \"nodes\": %ld, \"seconds\": %f",
           nodes > MOST_NODES ? "limit" : "optimal", bins, nodes, seconds);
    const char *gap = ", \"packing\": [[";
    for (long length : placed) {
        if (length) printf("%s%ld", gap, length);
        gap = length ? ", " : "], [";
    }
    puts(placed.empty() ? "}" : "]]}");
}
