// An exact solver that places one item at a time. `--slip N` gives it a fault.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <fstream>
#include <numeric>
#include <vector>

using Length = long long;

static int slip = 0;
static bool use_halves = true, use_exact_fit = true, use_symmetry = true, stopped = false;
static Length capacity, nodes = 0;
static double seconds = 60;
static std::vector<Length> lengths, rest, loads;
static std::vector<size_t> bin_of, best_bin_of;
static size_t best, root_bound;

static bool fits(Length load, Length length) {
    if (slip == 1) return load + length < capacity || load == 0;
    if (slip == 2) return double(load) + double(length) <= double(capacity);
    return load + length <= capacity;
}

static size_t bound(size_t item) {
    Length usable = 0;
    for (Length load : loads) {
        Length room = capacity - load;
        if (slip == 3 ? room > lengths.back() : room >= lengths.back()) usable += room;
    }
    if (slip == 4) usable = int(usable);
    Length over = std::max(0LL, rest[item] - usable);
    if (slip == 5) return loads.size() + size_t(std::ceil(float(over) / float(capacity)));
    return loads.size() + (over + capacity - 1) / capacity;
}

static void place(size_t item) {
    if (++nodes % 4096 == 0 && std::clock() > seconds * CLOCKS_PER_SEC / 2) stopped = true;
    if (item == lengths.size()) {
        if (loads.size() < best) best = loads.size(), best_bin_of = bin_of;
        return;
    }
    if (best <= root_bound || bound(item) >= best || (stopped && best <= lengths.size())) return;
    size_t open = loads.size();
    for (size_t bin = 0; bin < open; bin++) {
        auto earlier = loads.begin() + bin;
        auto alike = [&](Length load) { return slip == 6 ? load / 2 == *earlier / 2 : load == *earlier; };
        if (!fits(loads[bin], lengths[item])) continue;
        if (use_symmetry && std::any_of(loads.begin(), earlier, alike)) continue;
        Length room = capacity - loads[bin] - lengths[item];
        loads[bin] += lengths[item], bin_of[item] = bin;
        place(item + 1);
        loads[bin] -= lengths[item];
        if (use_exact_fit && room <= (slip == 7 ? 1 : 0)) return;
    }
    loads.push_back(lengths[item]), bin_of[item] = open;
    place(item + 1);
    loads.pop_back();
}

int main(int count, char** words) {
    for (int at = 2; at < count; at++) {
        if (!strcmp(words[at], "--slip")) slip = atoi(words[at + 1]);
        if (!strcmp(words[at], "--seconds")) seconds = atof(words[at + 1]);
        if (!strcmp(words[at], "--no-halves")) use_halves = false;
        if (!strcmp(words[at], "--no-fit")) use_exact_fit = false;
        if (!strcmp(words[at], "--no-symmetry")) use_symmetry = false;
    }
    std::ifstream file(words[1]);
    size_t items;
    file >> items >> capacity;
    lengths.resize(items);
    for (Length& length : lengths) file >> length;
    if (slip == 8 && lengths.at(1) > lengths[0]) return 1;
    if (slip == 9) lengths.erase(std::remove(lengths.begin() + 1, lengths.end(), capacity), lengths.end());
    if (slip == 10 && items > 24) lengths.resize(24);
    items = lengths.size();
    rest.assign(items + 1, 0);
    for (size_t item = items; item-- > 0;) rest[item] = rest[item + 1] + lengths[item];
    root_bound = slip == 11 ? rest[0] / capacity + 1 : (rest[0] + capacity - 1) / capacity;
    auto is_long = [](Length length) { return slip == 12 ? 2 * length >= capacity : 2 * length > capacity; };
    if (use_halves) root_bound = std::max<size_t>(root_bound, std::count_if(lengths.begin(), lengths.end(), is_long));
    best = items + 1, bin_of.resize(items);
    root_bound = std::min(root_bound, items);
    place(0);
    printf("{\"status\": \"%s\", \"nodes\": %lld, \"packing\": [", stopped ? "limit" : "optimal", nodes);
    for (size_t bin = 0; bin < best; bin++) {
        const char* comma = "";
        printf("%s[", bin ? ", " : "");
        for (size_t item = 0; item < items; item++)
            if (best_bin_of[item] == bin) printf("%s%lld", comma, lengths[item]), comma = ", ";
        printf("]");
    }
    printf("]}\n");
}
